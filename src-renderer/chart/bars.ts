/** Fills pixel-aligned bars, as one rectangle where neighbours are alike. */
export class Bars {
  // In the screen's own pixels.
  private left = 0;
  private right = 0;
  private top = 0;
  private bottom = 0;
  private readonly ratio = devicePixelRatio;

  constructor(private readonly context: CanvasRenderingContext2D) {}

  add(left: number, right: number, top: number, bottom: number): void {
    const { ratio } = this;
    const start = Math.round(left * ratio);
    const upper = Math.round(top * ratio);
    const lower = Math.round(bottom * ratio);
    if (upper !== this.top || lower !== this.bottom || start > this.right) {
      this.finish();
      this.left = start;
      this.top = upper;
      this.bottom = lower;
    }
    this.right = Math.round(right * ratio);
  }

  finish(): void {
    const { left, right, top, bottom, ratio } = this;
    if (right > left) this.context.fillRect(left / ratio, top / ratio, (right - left) / ratio, (bottom - top) / ratio);
  }
}
