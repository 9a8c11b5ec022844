/** How far, in pixels, a merged segment may pass from a point. */
const TOLERANCE = 0.2;
/** The time to stroke a path grows faster than its length, so long lines are stroked in pieces. */
const SEGMENTS_PER_STROKE = 16;

/** Strokes segments that run left to right, merged into as few as look the same. */
export class Pen {
  private startX = NaN;
  private startY = NaN;
  private x = NaN;
  private y = NaN;
  /** The slopes from the start that pass near enough to every point since. */
  private lowest = -Infinity;
  private highest = Infinity;
  private segments = 0;

  constructor(private readonly context: Pick<CanvasRenderingContext2D, 'beginPath' | 'moveTo' | 'lineTo' | 'stroke'>) {
    context.beginPath();
  }

  line(fromX: number, fromY: number, x: number, y: number): void {
    const continues = fromX === this.x && fromY === this.y;
    const slope = (y - this.startY) / (x - this.startX);
    if (!(continues && slope >= this.lowest && slope <= this.highest)) {
      this.endSegment();
      if (!continues) this.context.moveTo(fromX, fromY);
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

  finish(): void {
    this.endSegment();
    this.context.stroke();
  }

  private endSegment(): void {
    const { context, x, y } = this;
    if (Number.isNaN(x)) return;
    context.lineTo(x, y);
    if (++this.segments % SEGMENTS_PER_STROKE !== 0) return;
    context.stroke();
    context.beginPath();
    context.moveTo(x, y);
  }
}
