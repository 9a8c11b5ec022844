/** How far, in pixels, a merged segment may pass from a point. */
const TOLERANCE = 0.25;

/** Collects segments that run left to right, merged into as few as look the same. */
export class Pen {
  /** Each unbroken stretch, as x and y in turn. */
  readonly strokes: number[][] = [];
  private points: number[] = [];
  private startX = NaN;
  private startY = NaN;
  private x = NaN;
  private y = NaN;
  /** The slopes from the start that pass near enough to every point since. */
  private lowest = -Infinity;
  private highest = Infinity;

  line(fromX: number, fromY: number, x: number, y: number): void {
    const continues = fromX === this.x && fromY === this.y;
    const slope = (y - this.startY) / (x - this.startX);
    if (continues && x > this.x && slope >= this.lowest && slope <= this.highest) {
      this.points[this.points.length - 2] = x;
      this.points[this.points.length - 1] = y;
    } else {
      if (!continues) this.strokes.push((this.points = [fromX, fromY]));
      this.points.push(x, y);
      this.startX = fromX;
      this.startY = fromY;
      this.lowest = -Infinity;
      this.highest = Infinity;
    }
    this.lowest = Math.max(this.lowest, (y - this.startY - TOLERANCE) / (x - this.startX));
    this.highest = Math.min(this.highest, (y - this.startY + TOLERANCE) / (x - this.startX));
    this.x = x;
    this.y = y;
  }
}
