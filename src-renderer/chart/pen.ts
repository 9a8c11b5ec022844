/** How far, in pixels, a merged segment may pass from a point. */
const TOLERANCE = 0.2;
/** From this many segments on, a line is drawn as hairlines side by side, which is several times faster. */
const MANY_SEGMENTS = 100;
/** The time to stroke a thick path grows faster than its length, so it is stroked in pieces. */
const SEGMENTS_PER_PIECE = 32;
const HAIRLINE_OFFSETS = [
  [-0.35, -0.25],
  [0.35, -0.25],
  [0, 0.45],
] as const;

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
  private path = new Path2D();
  private readonly pieces = [this.path];

  line(fromX: number, fromY: number, x: number, y: number): void {
    const continues = fromX === this.x && fromY === this.y;
    const slope = (y - this.startY) / (x - this.startX);
    if (!(continues && x > this.x && slope >= this.lowest && slope <= this.highest)) {
      this.endSegment();
      if (!continues) this.path.moveTo(fromX, fromY);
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

  stroke(context: CanvasRenderingContext2D): void {
    this.endSegment();
    const strokeAll = (): void => this.pieces.forEach((piece) => context.stroke(piece));
    const plain = context.lineWidth <= 1 || devicePixelRatio > 1.25 || context.globalAlpha < 1;
    if (plain || this.segments < MANY_SEGMENTS) return strokeAll();
    for (const [x, y] of HAIRLINE_OFFSETS) {
      context.save();
      context.lineWidth = 1 / devicePixelRatio;
      context.translate(x, y);
      strokeAll();
      context.restore();
    }
  }

  private endSegment(): void {
    if (Number.isNaN(this.x)) return;
    this.path.lineTo(this.x, this.y);
    if (++this.segments % SEGMENTS_PER_PIECE !== 0) return;
    this.pieces.push((this.path = new Path2D()));
    this.path.moveTo(this.x, this.y);
  }
}
