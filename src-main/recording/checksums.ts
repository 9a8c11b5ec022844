import { crc32 } from 'node:zlib';
import type { ChunkTimes } from './codec';
import { damaged, type Database } from './database';

/** CRC-32 of the keys, as float64, and then the bytes. With the keys in it, sound data in the wrong place fails too. */
export function checksumOf(bytes: Uint8Array | string, ...keys: number[]): number {
  // From Node's pool: a buffer of its own would cost more than the checksum does.
  const keyBytes = Buffer.allocUnsafe(8 * keys.length);
  keys.forEach((key, index) => keyBytes.writeDoubleLE(key, 8 * index));
  const seed = keys.length > 0 ? crc32(keyBytes) : 0;
  return bytes.length > 0 ? crc32(bytes, seed) : seed;
}

export function chunkChecksum(chunk: ChunkTimes & { stream: number }): number {
  return checksumOf(chunk.steps ?? '', chunk.stream, chunk.first_scan, chunk.scans, chunk.first_time, chunk.last_time);
}

/** The tables that hold JSON, each with its columns in order. The `checksum` column follows, and covers them all. */
export const COLUMNS = {
  meta: ['key', 'json'],
  streams: ['id', 'key', 'json', 'scans', 'first_time', 'last_time', 'width'],
  channels: ['id', 'stream', 'key', 'json', 'count', 'first', 'last', 'min', 'max', 'position', 'added_after'],
  events: ['id', 'kind', 'time', 'json'],
  history: ['id', 'time', 'json'],
} as const;

export type JsonTable = keyof typeof COLUMNS;
export type Cell = string | number | null;
export type Row<Table extends JsonTable> = Record<(typeof COLUMNS)[Table][number], Cell>;
export type StoredRow<Table extends JsonTable> = Row<Table> & { json: string; checksum: number | null };

const SUBJECTS: Record<JsonTable, string> = {
  meta: 'its details or settings fail their checksum',
  streams: 'the description of a unit fails its checksum',
  channels: 'the description of a channel fails its checksum',
  events: 'an event fails its checksum',
  history: 'an entry of its history fails its checksum',
};

export function cellsOf<Table extends JsonTable>(table: Table, row: Row<Table>): Cell[] {
  return COLUMNS[table].map((column: keyof Row<Table>) => row[column]);
}

export function cellsChecksum(cells: readonly Cell[]): number {
  const numbers: number[] = [];
  let text = '';
  for (const cell of cells) {
    if (typeof cell === 'string') text += `${cell}\n`;
    // SQLite does not keep the sign of a zero.
    else numbers.push(cell === null ? Infinity : cell + 0);
  }
  return checksumOf(text, ...numbers);
}

/** What to select so that `checked` can be called. Version 1 has no such checksums, and lacks some columns. */
export function selectionOf(database: Database, table: JsonTable): string {
  const absent = database.version === 1 ? ['width', 'position', 'added_after', 'checksum'] : [];
  return [...COLUMNS[table], 'checksum']
    .map((column) => (absent.includes(column) ? `NULL AS ${column}` : column))
    .join();
}

/** The row's JSON, parsed. It throws if the row is damaged. */
export function checked<Table extends JsonTable>(database: Database, table: Table, row: StoredRow<Table>): unknown {
  if (database.version > 1 && cellsChecksum(cellsOf(table, row)) !== row.checksum)
    throw damaged(database.path, SUBJECTS[table]);
  return JSON.parse(row.json);
}

/** The checksum must be of what will be read: the binding ends text at a NUL, and turns a tiny number into 0. */
function asStored(database: Database, cell: Cell): Cell {
  if (typeof cell === 'string') return cell.split('\0', 1)[0]!;
  if (cell === null || Number.isSafeInteger(cell)) return cell;
  return database.get<{ value: number | null }>('SELECT CAST(? AS REAL) AS value', cell)!.value;
}

/** Stores a row with its checksum. One whose first column is known is replaced, or kept, in its place. */
export function putRow<Table extends JsonTable>(
  database: Database,
  table: Table,
  row: Row<Table>,
  known: 'replace' | 'keep' = 'replace',
): void {
  const cells = cellsOf(table, row).map((cell) => asStored(database, cell));
  const [key, ...others] = [...COLUMNS[table], 'checksum'];
  const action =
    known === 'keep' ? 'NOTHING' : `UPDATE SET ${others.map((name) => `${name} = excluded.${name}`).join()}`;
  database.run(
    `INSERT INTO ${table} VALUES (?${', ?'.repeat(cells.length)}) ON CONFLICT (${key}) DO ${action}`,
    ...cells,
    cellsChecksum(cells),
  );
}
