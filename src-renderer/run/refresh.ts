/** How long to wait before asking about a live run again, so that asking takes a small share of the computer. */
export function refreshDelay(tookMs: number, atLeastMs: number): number {
  return Math.max(atLeastMs, 10 * tookMs);
}
