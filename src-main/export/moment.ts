import { DAY, HOUR, MINUTE, parseDuration, SECOND } from '../../src-shared/duration';
import { UsageError } from '../../src-shared/errors';
import { elapsedZero, type RunInfo } from '../../src-shared/run';
import { ZoneOffsets } from '../../src-shared/time-zone';

const STOPWATCH = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d{1,3})?)$/;
const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** Reads a time in a run: elapsed, as `90min` or `01:30:00`, or a date and time, in the run's zone unless it says. */
export function parseMoment(text: string, info: RunInfo): number {
  const watch = STOPWATCH.exec(text);
  const elapsed = watch ? Number(watch[1]) * HOUR + Number(watch[2]) * MINUTE + Number(watch[3]) * SECOND : null;
  const since = elapsed ?? (text === '0' ? 0 : parseDuration(text));
  if (since !== null) return elapsedZero(info) + Math.round(since);

  const [, date = '', clock = '00:00', offset] = DATE_TIME.exec(text) ?? [];
  const time = Date.parse(`${date}T${clock}${offset ?? 'Z'}`);
  // `Date` would take 30 February for a day in March.
  if (!date || Number.isNaN(time) || !new Date(date).toISOString().startsWith(date))
    throw new UsageError(`"${text}" is not a time. Write it like 90min, 01:30:00 or 2026-03-29T14:00.`);
  if (!info.dated) throw new UsageError(`This run has no date. Write "${text}" as an elapsed time, such as 90min.`);
  if (offset) return time;

  const zone = new ZoneOffsets(info.timeZone);
  const offsets = [...new Set([zone.at(time - DAY), zone.at(time + DAY)])];
  const fitting = offsets.filter((candidate) => zone.at(time - candidate) === candidate);
  if (fitting.length === 1) return time - fitting[0]!;
  throw new UsageError(
    `The clocks changed in ${info.timeZone}, so "${text}" came ${fitting.length ? 'twice' : 'not at all'}. ` +
      'Add the UTC offset, such as +01:00.',
  );
}
