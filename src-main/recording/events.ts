// A run can have millions of events, so they are read by range and a page at a time.
import type { RunEvent } from '../../src-shared/run/model';
import { ALL_TIME, type TimeRange } from '../../src-shared/run/readings';
import { checked, putRow, selectionOf, type StoredRow } from './checksums';
import type { Database } from './database';

const PAGE = 500;

export interface EventQuery {
  /** Those that touch it, wherever they began. */
  range?: TimeRange;
  kinds?: readonly string[];
  newestFirst?: boolean;
}

export function matches({ kind, time, end = time }: RunEvent, { range = ALL_TIME, kinds }: EventQuery): boolean {
  return time <= range.to && (end ?? Infinity) >= range.from && (kinds?.includes(kind) ?? true);
}

export function putEvent(database: Database, event: RunEvent): void {
  putRow(database, 'events', { id: event.id, kind: event.kind, time: event.time, json: JSON.stringify(event) });
}

export function eventById(database: Database, id: string): RunEvent | undefined {
  return oneEvent(database, 'id = ?', id);
}

function oneEvent(database: Database, condition: string, ...values: (string | number)[]): RunEvent | undefined {
  const sql = `SELECT ${selectionOf(database, 'events')} FROM events WHERE ${condition} LIMIT 1`;
  const row = database.get<StoredRow<'events'>>(sql, ...values);
  return row && (checked(database, 'events', row) as RunEvent);
}

/** In time order. */
export function* readEvents(database: Database, query: EventQuery): Generator<RunEvent> {
  const { range = ALL_TIME, kinds, newestFirst } = query;
  const [beyond, order] = newestFirst ? ['<', 'DESC'] : ['>', 'ASC'];
  let last = newestFirst ? { time: range.to, row: Infinity } : { time: -Infinity, row: 0 };
  const index = kinds && database.version > 1 ? 'events_by_kind' : 'events_by_time';
  const ofKinds = kinds ? 'kind IN (SELECT value FROM json_each(?5))' : '?5 IS NULL';
  for (;;) {
    // Only an event with an end can reach into the range from before it. The text is searched, as parsing costs more.
    const rows = database.all<StoredRow<'events'> & { time: number; row: number }>(
      `SELECT rowid AS row, ${selectionOf(database, 'events')} FROM events INDEXED BY ${index}
       WHERE time ${beyond}= ?1 AND (time ${beyond} ?1 OR rowid ${beyond} ?2) AND ${newestFirst ? '+' : ''}time <= ?3
         AND (time >= ?4 OR instr(json, '"end":')) AND ${ofKinds}
       ORDER BY time ${order}, rowid ${order} LIMIT ${PAGE}`,
      last.time,
      last.row,
      range.to,
      range.from,
      kinds ? JSON.stringify(kinds) : null,
    );
    yield* rows.map((row) => checked(database, 'events', row) as RunEvent).filter((event) => matches(event, query));
    if (rows.length < PAGE) return;
    last = rows.at(-1)!;
  }
}

/** Steps from kind to kind in the index, and so counts without reading an event. */
const COUNT_BY_INDEX = `
  WITH RECURSIVE kinds (name) AS (
    SELECT min(kind) FROM events
    UNION SELECT (SELECT min(kind) FROM events WHERE kind > name) FROM kinds WHERE name IS NOT NULL
  )
  SELECT name AS kind, (SELECT count(*) FROM events WHERE kind = name AND time BETWEEN ? AND ?) AS count FROM kinds`;
const COUNT_IN_VERSION_1 = 'SELECT kind, count(*) AS count FROM events WHERE time BETWEEN ? AND ? GROUP BY kind';

/** By kind, how many events begin in the range. */
export function countEvents(database: Database, { from, to }: TimeRange): Record<string, number> {
  const sql = database.version > 1 ? COUNT_BY_INDEX : COUNT_IN_VERSION_1;
  const rows = database.all<{ kind: string; count: number }>(sql, from, to);
  return Object.fromEntries(rows.filter(({ count }) => count > 0).map(({ kind, count }) => [kind, count]));
}

/** The first event of a kind that begins in the range. */
export function firstEvent(database: Database, kind: string, { from, to }: TimeRange): RunEvent | undefined {
  return oneEvent(database, 'kind = ? AND time BETWEEN ? AND ? ORDER BY time, rowid', kind, from, to);
}
