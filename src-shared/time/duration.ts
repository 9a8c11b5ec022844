import { parseNumber } from '../basics/numbers';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const DURATION_UNITS = { ms: 1, s: SECOND, min: MINUTE, h: HOUR, d: DAY } as const;
export type DurationUnit = keyof typeof DURATION_UNITS;

/** Reads `500ms`, `1.5 s`, `10min` (or `10m`), `2h30m` or `7d` as whole milliseconds. Null if it is none. */
export function parseDuration(text: string): number | null {
  const part = /\s*([\d.,]+)\s*(ms|min|m|s|h|d)\s*/iy;
  let total = 0;
  do {
    const match = part.exec(text);
    const amount = match && parseNumber(match[1]!);
    if (!match || amount === null) return null;
    const unit = match[2]!.toLowerCase();
    total += amount * DURATION_UNITS[unit === 'm' ? 'min' : (unit as DurationUnit)];
  } while (part.lastIndex < text.length);
  return Math.round(total);
}

/** A length of time in words, to about three figures: `500 ms`, `1.5 s`, `2 h 30 min`. */
export function formatDuration(ms: number): string {
  if (ms < SECOND) return `${Math.round(ms)} ms`;
  if (ms < MINUTE) return `${Number((ms / SECOND).toFixed(ms < 10 * SECOND ? 2 : 1))} s`;
  const [large, small]: [DurationUnit, DurationUnit] = ms < HOUR ? ['min', 's'] : ms < DAY ? ['h', 'min'] : ['d', 'h'];
  const rest = Math.floor((ms % DURATION_UNITS[large]) / DURATION_UNITS[small]);
  return `${Math.floor(ms / DURATION_UNITS[large])} ${large}${rest ? ` ${rest} ${small}` : ''}`;
}

/** A stopwatch reading: `00:05:09`, or `3 d 04:05:09`. */
export function formatElapsed(ms: number): string {
  const length = Math.abs(ms);
  const days = Math.floor(length / DAY);
  const clock = new Date(length % DAY).toISOString().slice(11, 19);
  return `${ms < 0 ? '-' : ''}${days ? `${days} d ` : ''}${clock}`;
}
