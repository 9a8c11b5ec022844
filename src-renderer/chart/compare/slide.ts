import { formatElapsedExactly } from '../../../src-shared/chart/ticks';

/** To the millisecond where there are any: `+00:02:30`. */
export function formatSlide(ms: number): string {
  return `${ms < 0 ? '−' : '+'}${formatElapsedExactly(Math.abs(ms)).replace('.000', '')}`;
}

export function slideText(ms: number): string {
  return ms === 0 ? 'starts lined up' : `slid by ${formatSlide(ms)}`;
}
