import { DAY, HOUR, MINUTE, SECOND } from '../../src-shared/duration';
import type { TimeRange } from '../../src-shared/readings';
import type { ZoneOffsets } from '../../src-shared/time-zone';

const STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364].map((count) => count * DAY),
].sort((a, b) => a - b);

/** Ticks on round local times. */
export function clockTicks(
  { from, to }: TimeRange,
  most: number,
  zone: ZoneOffsets,
): { time: number; label: string }[] {
  const step = STEPS.find((candidate) => (to - from) / candidate <= most) ?? STEPS.at(-1)!;
  const ticks = [];
  let lastDate = '';
  for (let local = Math.ceil((from + zone.at(from)) / step) * step; ; local += step) {
    const time = local - zone.at(local - zone.at(from));
    if (time > to) return ticks;
    const [date, clock] = zone.local(time).split(' ') as [string, string];
    ticks.push({
      time,
      label: step >= DAY ? date : `${clock.slice(0, step < MINUTE ? 8 : 5)}${date === lastDate ? '' : `\n${date}`}`,
    });
    lastDate = date;
  }
}
