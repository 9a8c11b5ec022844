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
