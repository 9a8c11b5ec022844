import { UsageError } from '../../src-shared/basics/errors';
import { ambiguityIn } from '../../src-shared/basics/numbers';
import { elapsedZero, type RunInfo } from '../../src-shared/run/model';
import { DAY, formatElapsed, MINUTE } from '../../src-shared/time/duration';
import { WallClock } from '../../src-shared/time/local-time';
import { ZoneOffsets } from '../../src-shared/time/time-zone';
import { instantsOf, parseTypedTime } from '../../src-shared/time/typed-time';

/**
 * Reads a time in a run, in the run's zone unless it says. `01:30:00` is elapsed time, as scripts expect. `14:30` is
 * the first such time of day in the run.
 */
export function parseMoment(text: string, info: RunInfo): number {
  const { elapsed, clock } = parseTypedTime(text, info.dated);
  const zero = elapsedZero(info);
  if (elapsed !== null) return zero + elapsed;
  if (!clock) {
    const advice = ambiguityIn(text) ?? 'Write it like 90min, 01:30:00 or 2026-03-29T14:00.';
    throw new UsageError(`"${text}" is not a time. ${advice}`);
  }
  if (!info.dated) throw new UsageError(`This run has no date. Write "${text}" as an elapsed time, such as 90min.`);

  const today = Math.floor((zero + new ZoneOffsets(info.timeZone).at(zero)) / DAY) * DAY;
  const days = [-1, 0, 1, 2].map((later) => today + later * DAY);
  const fitting = instantsOf(clock, new WallClock(info.timeZone), days);
  if (clock.day === null) return fitting.find((time) => time > zero - MINUTE)!;
  if (fitting.length === 1) return fitting[0]!;
  throw new UsageError(
    `The clocks changed in ${info.timeZone}, so "${text}" came ${fitting.length ? 'twice' : 'not at all'}. ` +
      'Add the UTC offset, such as +01:00.',
  );
}

/** Both ways of naming the time, so that the user sees which was taken. */
export function explainMoment(text: string, info: RunInfo): string {
  const time = parseMoment(text, info);
  const clock = info.dated ? `, at ${new ZoneOffsets(info.timeZone).local(time)}` : '';
  return `"${text}" is ${formatElapsed(time - elapsedZero(info))} from the start${clock}.`;
}
