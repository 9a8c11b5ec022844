import { parseDuration, DAY } from '../../src-shared/time/duration';
import { UsageError } from '../../src-shared/basics/errors';
import { elapsedZero, type RunInfo } from '../../src-shared/run/model';
import { clockMs, parseDay, parseOffset, WallClock } from '../../src-shared/time/local-time';

const STOPWATCH = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d{1,3})?)$/;
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-4]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?(Z|[+-]\d\d:\d\d)?)?$/;

/** Reads a time in a run: elapsed, as `90min` or `01:30:00`, or a date and time, in the run's zone unless it says. */
export function parseMoment(text: string, info: RunInfo): number {
  const watch = STOPWATCH.exec(text);
  const elapsed = watch && clockMs(...watch.slice(1));
  const since = elapsed ?? (text === '0' ? 0 : parseDuration(text));
  if (since !== null) return elapsedZero(info) + since;

  const [, date = '', hours, minutes, seconds, offset] = DATE_TIME.exec(text) ?? [];
  const [day, ahead, clock] = [parseDay(date), parseOffset(offset ?? 'Z'), clockMs(hours, minutes, seconds)];
  if (day === null || ahead === null || clock > DAY)
    throw new UsageError(`"${text}" is not a time. Write it like 90min, 01:30:00 or 2026-03-29T14:00.`);
  if (!info.dated) throw new UsageError(`This run has no date. Write "${text}" as an elapsed time, such as 90min.`);
  if (offset) return day + clock - ahead;

  const fitting = new WallClock(info.timeZone).instants(day + clock);
  if (fitting.length === 1) return fitting[0]!;
  throw new UsageError(
    `The clocks changed in ${info.timeZone}, so "${text}" came ${fitting.length ? 'twice' : 'not at all'}. ` +
      'Add the UTC offset, such as +01:00.',
  );
}
