// Reads rows straight from the pages of a SQLite file (sqlite.org/fileformat2.html), for when SQLite itself gives up.
import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';

const PAGE = 4096;
const FILE_HEADER = 100;
const WAL_HEADER = 32;
const FRAME_HEADER = 24;
const TABLE_LEAF = 13;
const INDEX_LEAF = 10;
const INDEX_INTERIOR = 2;
const MAX_ROW_BYTES = 64_000_000;

export type Field = number | string | Buffer | null;

export interface FoundRow {
  /** Null in a table without rowids, and in an index. */
  rowid: number | null;
  fields: Field[];
}

export class SqlitePages {
  readonly count: number;
  private readonly descriptors: number[] = [];
  /** Where the write-ahead log has a newer copy of a page. */
  private readonly logged = new Map<number, number>();

  constructor(path: string) {
    this.descriptors.push(openSync(path, 'r'));
    this.count = Math.ceil(fstatSync(this.descriptors[0]!).size / PAGE);
    if (existsSync(`${path}-wal`)) this.indexLog(openSync(`${path}-wal`, 'r'));
    for (const page of this.logged.keys())
      if (page <= this.count + this.logged.size) this.count = Math.max(this.count, page);
  }

  /** Whatever on this page parses as a row. Which table it belongs to, and whether it is sound, is for the caller to judge. */
  rows(page: number): FoundRow[] {
    const bytes = this.read(page);
    const start = page === 1 ? FILE_HEADER : 0;
    const type = bytes[start];
    if (type !== TABLE_LEAF && type !== INDEX_LEAF && type !== INDEX_INTERIOR) return [];
    const pointers = start + (type === INDEX_INTERIOR ? 12 : 8);
    const cells = Math.min(bytes.readUInt16BE(start + 3), (PAGE - pointers) >> 1);
    return Array.from({ length: cells }, (_, cell) => {
      try {
        return this.readCell(bytes, bytes.readUInt16BE(pointers + 2 * cell), type);
      } catch (error) {
        if (error instanceof RangeError) return [];
        throw error;
      }
    }).flat();
  }

  close(): void {
    for (const descriptor of this.descriptors) closeSync(descriptor);
  }

  private indexLog(descriptor: number): void {
    this.descriptors.push(descriptor);
    const size = fstatSync(descriptor).size;
    const salt = readAt(descriptor, 16, 8);
    let uncommitted: [page: number, offset: number][] = [];
    for (let at = WAL_HEADER; at + FRAME_HEADER + PAGE <= size; at += FRAME_HEADER + PAGE) {
      const header = readAt(descriptor, at, FRAME_HEADER);
      if (!header.subarray(8, 16).equals(salt)) return;
      uncommitted.push([header.readUInt32BE(0), at + FRAME_HEADER]);
      if (header.readUInt32BE(4) === 0) continue;
      for (const [page, offset] of uncommitted) this.logged.set(page, offset);
      uncommitted = [];
    }
  }

  private read(page: number): Buffer {
    const offset = this.logged.get(page);
    return offset === undefined
      ? readAt(this.descriptors[0]!, (page - 1) * PAGE, PAGE)
      : readAt(this.descriptors[1]!, offset, PAGE);
  }

  private readCell(page: Buffer, offset: number, type: number): FoundRow {
    const cursor = { at: offset + (type === INDEX_INTERIOR ? 4 : 0) };
    const size = varint(page, cursor);
    const rowid = type === TABLE_LEAF ? varint(page, cursor) : null;
    if (size > Math.min(MAX_ROW_BYTES, this.count * PAGE)) throw new RangeError('row too large');

    const most = type === TABLE_LEAF ? PAGE - 35 : Math.floor(((PAGE - 12) * 64) / 255) - 23;
    const least = Math.floor(((PAGE - 12) * 32) / 255) - 23;
    const spilled = least + ((size - least) % (PAGE - 4));
    const local = size <= most ? size : spilled <= most ? spilled : least;
    const pieces = [page.subarray(cursor.at, cursor.at + local)];
    let next = local < size ? page.readUInt32BE(cursor.at + local) : 0;
    for (let left = size - local; left > 0; left -= PAGE - 4) {
      if (next < 1 || next > this.count) throw new RangeError('overflow page lost');
      const overflow = this.read(next);
      pieces.push(overflow.subarray(4, 4 + left));
      next = overflow.readUInt32BE(0);
    }
    return { rowid, fields: parseRecord(Buffer.concat(pieces)) };
  }
}

/** What lies past the end of the file reads as zeros. */
function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(descriptor, bytes, 0, length, position);
  return bytes;
}

function varint(bytes: Buffer, cursor: { at: number }): number {
  let value = 0;
  for (let count = 0; count < 8; count++) {
    const byte = bytes.readUInt8(cursor.at++);
    value = value * 128 + (byte & 127);
    if (byte < 128) return value;
  }
  throw new RangeError('number too large');
}

const INTEGER_BYTES = [0, 1, 2, 3, 4, 6];

function parseRecord(bytes: Buffer): Field[] {
  const cursor = { at: 0 };
  const headerEnd = varint(bytes, cursor);
  let at = headerEnd;
  const take = (length: number): Buffer => {
    if (at + length > bytes.length) throw new RangeError('row cut short');
    return bytes.subarray(at, (at += length));
  };
  const fields: Field[] = [];
  while (cursor.at < headerEnd) {
    const type = varint(bytes, cursor);
    if (type >= 12) fields.push(type % 2 ? take((type - 13) / 2).toString() : take((type - 12) / 2));
    else if (type >= 8) fields.push(type - 8);
    else if (type === 7) fields.push(take(8).readDoubleBE());
    else if (type === 6) fields.push(Number(take(8).readBigInt64BE()));
    else fields.push(type === 0 ? null : take(INTEGER_BYTES[type]!).readIntBE(0, INTEGER_BYTES[type]!));
  }
  return fields;
}
