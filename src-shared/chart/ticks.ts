// Axis ticks, for the chart on screen and on paper.
import { DAY, formatElapsed, HOUR, MINUTE, SECOND } from '../time/duration';
import { formatFixed } from '../basics/numbers';
import type { TimeRange } from '../run/readings';
import { formatOffset, type ZoneOffsets } from '../time/time-zone';

export interface Tick {
  at: number;
  label: string;
  /** A second line: the date where it changes, and the UTC offset around a change of the clocks. */
  detail?: string;
}

const TIME_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 4, 7, 14, 28, 56, 91, 182, 364].map((count) => count * DAY),
].sort((a, b) => a - b);

function timeStep({ from, to }: TimeRange, most: number): number {
  const least = (to - from) / Math.max(1, most);
  return TIME_STEPS.find((step) => step >= least) ?? Math.ceil(least / (364 * DAY)) * 364 * DAY;
}

/** The multiples of `step`, counted from `zero`, that lie in the range. */
function multiples({ from, to }: TimeRange, step: number, zero: number): number[] {
  const first = Math.ceil((from - zero) / step);
  const count = Math.floor((to - zero) / step) - first + 1;
  return Array.from({ length: Math.max(0, count) }, (_, index) => zero + (first + index) * step);
}

/** Whether the clocks change in or near the range, so that a local time alone could mean two instants. */
export function nearClockChange({ from, to }: TimeRange, zone: ZoneOffsets): boolean {
  return zone.at(from - HOUR) !== zone.at(to + HOUR);
}

/** About `most` ticks or fewer, on round local times. An hour that the clocks skip has none; one they repeat has both. */
export function clockTicks(range: TimeRange, most: number, zone: ZoneOffsets): Tick[] {
  const step = timeStep(range, most);
  const offsets = new Set([range.from, ...multiples(range, step, 0), range.to].map((time) => zone.at(time)));
  const times = [...offsets]
    .flatMap((offset) => multiples(range, step, -offset).filter((time) => zone.at(time) === offset))
    .sort((a, b) => a - b)
    // A repeated hour can put two ticks too close for their labels.
    .filter((time, index, all) => index === 0 || time - all[index - 1]! > 0.6 * step);
  if (step >= DAY) return times.map((at) => ({ at, label: zone.iso(at).slice(0, 10) }));

  const withOffset = nearClockChange(range, zone);
  const labelEnd = step < SECOND ? 23 : step < MINUTE ? 19 : 16;
  let previous = { date: '', offset: '' };
  return times.map((at) => {
    const iso = zone.iso(at);
    const current = { date: iso.slice(0, 10), offset: withOffset ? `UTC${formatOffset(zone.at(at))}` : '' };
    const changed = (['date', 'offset'] as const).filter((part) => current[part] !== previous[part]);
    previous = current;
    const detail = changed.map((part) => current[part]).join(' ');
    return { at, label: iso.slice(11, labelEnd), ...(detail && { detail }) };
  });
}

/** `00:05:09.250` */
export function formatElapsedExactly(ms: number): string {
  return `${formatElapsed(ms)}.${String(Math.floor(Math.abs(ms)) % SECOND).padStart(3, '0')}`;
}

/** About `most` ticks or fewer, on round times since `zero`. */
export function elapsedTicks(range: TimeRange, most: number, zero: number): Tick[] {
  const step = timeStep(range, most);
  const format =
    step >= DAY ? (ms: number): string => `${ms / DAY} d` : step < SECOND ? formatElapsedExactly : formatElapsed;
  return multiples(range, step, zero).map((at) => ({ at, label: format(at - zero) }));
}

/** About `most` ticks or fewer, on multiples of 1, 2 or 5 times a power of ten. */
export function valueTicks(min: number, max: number, most: number): Tick[] {
  const least = (max - min) / Math.max(1, most);
  if (!(least > 0 && Number.isFinite(least))) return [];
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9))! * power;
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const format = (at: number): string =>
    decimals > 9 || step >= 1e9 ? String(Number(at.toPrecision(12))) : formatFixed(at, decimals);
  return multiples({ from: min, to: max }, step, 0).map((at) => ({ at, label: format(at) }));
}
