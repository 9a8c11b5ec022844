import { isReconnection, type GapTotals, type Recurrence } from '../../src-shared/run/health';
import type { EventKind, RunEvent } from '../../src-shared/run/model';
import { ALL_TIME, type TimeRange } from '../../src-shared/run/readings';
import { RecordingReader } from '../recording/reader';
import type { ScanSource } from '../recording/scan-source';

/** More than a chart has pixels for. */
const MOST_OF_A_KIND = 2000;

const TROUBLES: EventKind[] = ['gap', 'alarm', 'over-range', 'check-probe', 'broken-loop', 'alarm-action'];

/** The events that a window draws. A kind with too many is thinned evenly over time, and `thinned` says so. */
export function eventsToShow(
  source: ScanSource,
  range: TimeRange = ALL_TIME,
): { events: RunEvent[]; thinned: boolean } {
  const counts = source instanceof RecordingReader ? source.countEvents(range) : {};
  const crowded = Object.keys(counts).filter((kind) => kind !== 'note' && counts[kind]! > MOST_OF_A_KIND);
  if (!(source instanceof RecordingReader) || crowded.length === 0)
    return { events: [...source.events({ range })], thinned: false };

  const kinds = [...Object.keys(counts), 'gap'].filter((kind) => !crowded.includes(kind));
  const events = [...source.events({ range, kinds })];
  for (const kind of crowded) {
    let event = source.firstEvent(kind, range);
    const [newest] = source.events({ range, kinds: [kind], newestFirst: true });
    const step = Math.max(1, (newest!.time - event!.time) / MOST_OF_A_KIND);
    for (; event; event = source.firstEvent(kind, { from: event.time + step, to: range.to })) events.push(event);
  }
  return { events: events.sort((a, b) => a.time - b.time), thinned: true };
}

/** One page of events, newest first, and how many there are in all. */
export function eventPage(
  source: ScanSource,
  { kinds, skip, count }: { kinds?: string[]; skip: number; count: number },
): { events: RunEvent[]; total: number } {
  const events: RunEvent[] = [];
  let total = 0;
  for (const event of source.events({ kinds, newestFirst: true }))
    if (total++ >= skip && events.length < count) events.push(event);
  return { events, total };
}

/** By stream, the gaps or pauses that touch a range, as far as they lie in it. One that has not ended lasts until `until`. */
export function gapTotals(
  source: ScanSource,
  { range = ALL_TIME, until, kind = 'gap' }: { range?: TimeRange; until: number; kind?: 'gap' | 'pause' },
): Record<string, GapTotals> {
  const totals = new Map<string, GapTotals>();
  for (const gap of source.events({ range, kinds: [kind] })) {
    const ms = Math.max(0, Math.min(gap.end ?? until, range.to) - Math.max(gap.time, range.from));
    if (ms === 0 && range !== ALL_TIME) continue;
    const own = totals.get(gap.stream ?? '') ?? { count: 0, totalMs: 0, longestMs: 0, reconnections: 0 };
    totals.set(gap.stream ?? '', {
      count: own.count + 1,
      totalMs: own.totalMs + ms,
      longestMs: Math.max(own.longestMs, ms),
      reconnections: own.reconnections + Number(isReconnection(gap)),
    });
  }
  return Object.fromEntries(totals);
}

/** A run's troubles, one for each alarm, each cause of a gap and so on: gaps first, and each kind by its first time. */
export function recurrences(source: ScanSource): Recurrence[] {
  const found = new Map<string, Recurrence>();
  for (const event of source.events({ kinds: TROUBLES })) {
    const { kind, time, end = time, stream, channel, data } = event;
    const key = JSON.stringify([kind, data?.alarm ?? [stream, channel, data?.cause, data?.action]]);
    if (kind === 'alarm' && (data?.state ?? 'active') !== 'active') {
      const trips = found.get(key);
      if (trips && !trips.hasEnded && data?.state === 'cleared')
        found.set(key, { ...trips, totalMs: trips.totalMs + time - trips.lastTime, hasEnded: true });
      continue;
    }
    const { first = event, count = 0, totalMs = 0 } = found.get(key) ?? {};
    found.set(key, {
      first,
      count: count + 1,
      lastTime: time,
      totalMs: totalMs + (end ?? time) - time,
      hasEnded: end !== null && data?.state !== 'active',
    });
  }
  const rank = ({ first }: Recurrence): number => TROUBLES.indexOf(first.kind);
  return [...found.values()].sort((a, b) => rank(a) - rank(b));
}
