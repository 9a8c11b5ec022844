// A run can have millions of events, so they are read by range and a page at a time.
import type { RunEvent } from '../../src-shared/run/model';
import { ALL_TIME, type TimeRange } from '../../src-shared/run/readings';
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

/** In time order. */
export function* readEvents(database: Database, query: EventQuery): Generator<RunEvent> {
  const { range = ALL_TIME, kinds, newestFirst } = query;
  const [beyond, order] = newestFirst ? ['<', 'DESC'] : ['>', 'ASC'];
  let last = newestFirst ? { time: range.to, row: Infinity } : { time: -Infinity, row: 0 };
  for (;;) {
    // Only an event with an end can reach into the range from before it. The text is searched, as parsing costs more.
    const rows = database.all<{ time: number; row: number; json: string }>(
      `SELECT time, rowid AS row, json FROM events
       WHERE time ${beyond}= ?1 AND (time ${beyond} ?1 OR rowid ${beyond} ?2) AND ${newestFirst ? '+' : ''}time <= ?3
         AND (time >= ?4 OR instr(json, '"end":')) AND (?5 IS NULL OR kind IN (SELECT value FROM json_each(?5)))
       ORDER BY time ${order}, rowid ${order} LIMIT ${PAGE}`,
      last.time,
      last.row,
      range.to,
      range.from,
      kinds ? JSON.stringify(kinds) : null,
    );
    yield* rows.map(({ json }) => JSON.parse(json) as RunEvent).filter((event) => matches(event, query));
    if (rows.length < PAGE) return;
    last = rows.at(-1)!;
  }
}

/** By kind, how many events begin in the range. */
export function countEvents(database: Database, { from, to }: TimeRange): Record<string, number> {
  const rows = database.all<{ kind: string; count: number }>(
    'SELECT kind, count(*) AS count FROM events WHERE time BETWEEN ? AND ? GROUP BY kind',
    from,
    to,
  );
  return Object.fromEntries(rows.map(({ kind, count }) => [kind, count]));
}

/** The first event of a kind that begins in the range. */
export function firstEvent(database: Database, kind: string, { from, to }: TimeRange): RunEvent | undefined {
  const sql = 'SELECT json FROM events WHERE kind = ? AND time BETWEEN ? AND ? ORDER BY time, rowid LIMIT 1';
  const row = database.get<{ json: string }>(sql, kind, from, to);
  return row && (JSON.parse(row.json) as RunEvent);
}
