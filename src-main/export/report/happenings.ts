// A run's events, sorted as a reader of the report counts them: an alarm that trips and clears is one alarm.
import { plural } from '../../../src-shared/basics/numbers';
import { formatDuration } from '../../../src-shared/time/duration';
import { eventsOf, type NamedEvent } from '../run-facts';
import type { Table } from '../table';
import { shortened } from './parts';

const MOST_LISTED = 1000;
const MOST_NAMED = 3;

export interface Listing<Item> {
  count: number;
  listed: Item[];
}

/** From its trip to `end`, which is null if it did not clear. */
export interface Trip extends NamedEvent {
  name: string;
  acknowledged?: number;
}

export interface Happenings {
  alarms: Listing<Trip>;
  gaps: Listing<NamedEvent>;
  notes: Listing<NamedEvent>;
  others: Listing<NamedEvent>;
  /** Of the alarms and the gaps. */
  summary: string;
}

const GAP_KINDS = ['gap', 'over-range', 'check-probe', 'broken-loop'];

export function happeningsOf(table: Table): Happenings {
  const listing = (): Listing<NamedEvent> => ({ count: 0, listed: [] });
  const [gaps, notes, others] = [listing(), listing(), listing()];
  const alarms: Listing<Trip> = { count: 0, listed: [] };
  const trips = new Map<string, number>();
  for (const trip of tripsOf(table)) {
    add(alarms, trip);
    trips.set(trip.name, (trips.get(trip.name) ?? 0) + 1);
  }
  alarms.listed.sort((a, b) => a.time - b.time);

  const counts = new Map<string, number>();
  const missing = { ms: 0, until: table.range.from };
  for (const event of eventsOf(table)) {
    const { time, end } = event;
    const kind = event.kind === 'pause' ? 'gap' : event.kind;
    if (kind === 'alarm') continue;
    add(GAP_KINDS.includes(kind) ? gaps : kind === 'note' ? notes : others, event);
    // A sleep is a gap of every unit, and counts once.
    if (kind !== 'gap' || time >= missing.until || !counts.has(kind)) counts.set(kind, (counts.get(kind) ?? 0) + 1);
    if (kind !== 'gap') continue;
    const to = Math.min(table.range.to, end ?? Math.max(time, table.source.info.last ?? time));
    missing.ms += Math.max(0, to - Math.max(time, missing.until));
    missing.until = Math.max(missing.until, to);
  }
  return {
    alarms,
    gaps,
    notes,
    others,
    summary: `${alarmSentence(trips, alarms.count)} ${gapSentence(counts, missing.ms)}`,
  };
}

function add<Item>(listing: Listing<Item>, item: Item): void {
  if (++listing.count <= MOST_LISTED) listing.listed.push(item);
}

/** Those that touch the range, wherever they began. */
function* tripsOf(table: Table): Generator<Trip> {
  const { range } = table;
  const active = new Map<unknown, Trip>();
  const latest = new Map<unknown, Trip>();
  for (const event of eventsOf({ ...table, range: { from: -Infinity, to: range.to } }, ['alarm'])) {
    const { alarm = event.id, state, name = event.message } = event.data ?? {};
    const trip = active.get(alarm);
    if (state === 'acknowledged') {
      const acknowledged = latest.get(alarm);
      if (acknowledged) acknowledged.acknowledged ??= event.time;
    } else if (state === 'cleared') {
      active.delete(alarm);
      if (trip && event.time >= range.from) yield Object.assign(trip, { end: event.time });
    } else if (state === undefined) {
      if (event.time >= range.from) yield { ...event, name: String(name) };
    } else if (!trip) {
      active.set(alarm, { ...event, name: String(name), end: null });
      latest.set(alarm, active.get(alarm)!);
    }
  }
  yield* active.values();
}

function alarmSentence(trips: Map<string, number>, count: number): string {
  if (count === 0) return 'No alarm tripped.';
  const named = [...trips]
    .slice(0, MOST_NAMED)
    .map(([name, times]) => shortened(name, 60) + (times > 1 ? ` (${times} times)` : ''));
  const more = trips.size > MOST_NAMED ? `; and ${trips.size - MOST_NAMED} more` : '';
  return `${plural(trips.size, 'alarm')} tripped: ${named.join('; ')}${more}.`;
}

function gapSentence(counts: Map<string, number>, ms: number): string {
  const times = (count: number): string => (count === 1 ? 'once' : plural(count, 'time'));
  const [gaps, overRange] = [counts.get('gap'), counts.get('over-range')];
  const hints = (counts.get('check-probe') ?? 0) + (counts.get('broken-loop') ?? 0);
  return [
    gaps
      ? `The readings have ${plural(gaps, 'gap')}${ms > 0 ? `, of ${formatDuration(ms)}${gaps > 1 ? ' in all' : ''}` : ''}.`
      : 'No gap was recorded.',
    overRange && `A channel was over-range ${times(overRange)}.`,
    hints && `A probe or loop seemed broken ${times(hints)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
