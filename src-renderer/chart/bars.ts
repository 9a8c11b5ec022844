/** Fills pixel-aligned bars, as one rectangle where neighbours are alike. */
export class Bars {
  private left = 0;
  private right = -Infinity;
  private top = NaN;
  private height = NaN;
  private readonly ratio = devicePixelRatio;

  constructor(private readonly context: CanvasRenderingContext2D) {}

  add(left: number, right: number, top: number, bottom: number): void {
    const snappedTop = this.snap(top);
    const height = this.snap(bottom) - snappedTop;
    if (snappedTop !== this.top || height !== this.height || this.snap(left) > this.right) {
      this.finish();
      this.left = this.snap(left);
      this.top = snappedTop;
      this.height = height;
    }
    this.right = this.snap(right);
  }

  finish(): void {
    if (this.right > this.left) this.context.fillRect(this.left, this.top, this.right - this.left, this.height);
  }

  private snap(position: number): number {
    return Math.round(position * this.ratio) / this.ratio;
  }
}
