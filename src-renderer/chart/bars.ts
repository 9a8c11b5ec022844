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

/** For each column of pixels, one stretch that opaque bars are known to fill. */
export class Cover {
  private readonly tops: Float64Array;
  private readonly bottoms: Float64Array;

  constructor(private readonly width: number) {
    this.tops = new Float64Array(width);
    this.bottoms = new Float64Array(width);
  }

  /** Takes opaque bars from front to back. False for one that those in front of it hide. */
  add({ left, right, top, bottom }: Bar): boolean {
    const { tops, bottoms } = this;
    let shows = false;
    for (let x = Math.max(0, left); x < Math.min(this.width, right); x++) {
      if (top >= tops[x]! && bottom <= bottoms[x]!) continue;
      shows = true;
      const touches = top <= bottoms[x]! && bottom >= tops[x]!;
      if (!touches && bottom - top < bottoms[x]! - tops[x]!) continue;
      tops[x] = touches ? Math.min(top, tops[x]!) : top;
      bottoms[x] = touches ? Math.max(bottom, bottoms[x]!) : bottom;
    }
    return shows;
  }
}
