import type { Size } from './use-size';

export interface Bar {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Adds a bar on whole pixels, or widens the last one where it is alike. */
export function addBar(bars: Bar[], left: number, right: number, top: number, bottom: number): void {
  const bar = { left: Math.round(left), right: Math.round(right), top: Math.round(top), bottom: Math.round(bottom) };
  const last = bars.at(-1);
  if (last?.top === bar.top && last.bottom === bar.bottom && bar.left <= last.right) last.right = bar.right;
  else bars.push(bar);
}

/** The pixels that opaque bars fill, a bit for each. */
export class Cover {
  /** Row by row, where a row is 32 pixels high. */
  private readonly words: Int32Array;

  constructor(private readonly size: Size) {
    this.words = new Int32Array(size.width * Math.ceil(size.height / 32));
  }

  /** Takes opaque bars from front to back. False for one that those in front of it hide. */
  add(bar: Bar): boolean {
    const { width, height } = this.size;
    const right = Math.min(width, bar.right);
    const bottom = Math.min(height, bar.bottom);
    let shows = false;
    for (let y = Math.max(0, bar.top); y < bottom;) {
      const row = y >> 5;
      const end = Math.min(bottom, 32 * (row + 1));
      const bits = (-1 >>> (32 - (end - y))) << (y % 32);
      for (let x = Math.max(0, bar.left); x < right; x++) {
        shows ||= (this.words[row * width + x]! & bits) !== bits;
        this.words[row * width + x]! |= bits;
      }
      y = end;
    }
    return shows;
  }
}
