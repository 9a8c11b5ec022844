/*
 * Digests are kept so that statistics need not read every scan: one for each chunk, and one for each page of those. They
 * are a cache, in levels 0 and 1 of the summaries, and any of them may be absent.
 */
import type { TimeRange } from '../../src-shared/readings';
import { bufferOf, bytesOf, checksumOf } from './codec';
import { damaged, type Database } from './database';
import { extendDigest, type Digest } from './digest';
import { CHUNK_SCANS } from './schema';

const DIGEST_LEVEL = { chunk: 0, page: 1 } as const;
export type DigestLevel = keyof typeof DIGEST_LEVEL;

const FIELDS = 14;
/** That many digests about fill one of SQLite's pages. */
const DIGESTS_PER_PAGE = 35;
const PAGES_PER_QUERY = 8;

export interface StoredDigest extends Digest {
  /** The time of the scan before its first, or -Infinity. */
  previousTime: number;
}

interface PageRow {
  page: number;
  checksum: number;
  data: Uint8Array;
}

function encode(digest: StoredDigest): number[] {
  const { previousTime, firstTime, lastTime, last, count, overRange, min, minTime, max, maxTime } = digest;
  const sums = [digest.mean, digest.squares, digest.rates, digest.measuredMs];
  return [previousTime, firstTime, lastTime, last, count, overRange, min, minTime, max, maxTime, ...sums];
}

function decode(numbers: Float64Array, start: number): StoredDigest {
  let at = start;
  return {
    previousTime: numbers[at++]!,
    firstTime: numbers[at++]!,
    lastTime: numbers[at++]!,
    last: numbers[at++]!,
    count: numbers[at++]!,
    overRange: numbers[at++]!,
    min: numbers[at++]!,
    minTime: numbers[at++]!,
    max: numbers[at++]!,
    maxTime: numbers[at++]!,
    mean: numbers[at++]!,
    squares: numbers[at++]!,
    rates: numbers[at++]!,
    measuredMs: numbers[at]!,
  };
}

function pageOf(time: number, level: DigestLevel, intervalMs: number): number {
  return Math.floor(time / (DIGESTS_PER_PAGE ** (DIGEST_LEVEL[level] + 1) * CHUNK_SCANS * intervalMs));
}

function readPages(database: Database, channel: number, level: DigestLevel, first: number, last: number): PageRow[] {
  return database.all<PageRow>(
    `SELECT page, checksum, data FROM summaries WHERE channel = ? AND level = ? AND page BETWEEN ? AND ? ORDER BY page LIMIT ${PAGES_PER_QUERY}`,
    channel,
    DIGEST_LEVEL[level],
    first,
    last,
  );
}

function isSound({ page, checksum, data }: PageRow, channel: number): boolean {
  return checksumOf(data, channel, page) === checksum;
}

/** Adds the digests of a channel's newest chunks. The caller holds the transaction. */
export function appendDigests(database: Database, channel: number, intervalMs: number, digests: StoredDigest[]): void {
  /** Puts digests at the end of their page, in place of any that they cover. Returns all that it then holds. */
  function put(level: DigestLevel, added: StoredDigest[]): StoredDigest[] {
    const { firstTime } = added[0]!;
    const page = pageOf(firstTime, level, intervalMs);
    // A damaged page is started afresh: a cache must not stop a recording.
    const row = readPages(database, channel, level, page, page).find((each) => isSound(each, channel));
    const numbers = new Float64Array(row ? bufferOf(row.data) : new ArrayBuffer(0));
    const kept = Array.from({ length: numbers.length / FIELDS }, (_, index) => decode(numbers, index * FIELDS));
    const all = [...kept.filter(({ lastTime }) => lastTime < firstTime), ...added];
    const data = bytesOf(new Float64Array(all.flatMap(encode)));
    const place = [channel, DIGEST_LEVEL[level], page];
    database.run(
      'INSERT OR REPLACE INTO summaries VALUES (?, ?, ?, 0, ?, ?)',
      ...place,
      checksumOf(data, channel, page),
      data,
    );
    return all;
  }

  const pages = digests.map(({ firstTime }) => pageOf(firstTime, 'chunk', intervalMs));
  for (const page of new Set(pages)) {
    const chunks = put('chunk', digests.slice(pages.indexOf(page), pages.lastIndexOf(page) + 1));
    // One digest cannot stand for chunks on both sides of some that have none.
    const start = chunks.findLastIndex(({ previousTime }, index) => previousTime !== chunks[index - 1]?.lastTime);
    const joined = { ...chunks[start]! };
    for (const later of chunks.slice(start + 1)) extendDigest(joined, later, intervalMs);
    put('page', [joined]);
  }
}

/** For each stretch that lies wholly in the range, in order, the digests of all these channels, if all have one. */
export function* readDigests(
  database: Database,
  channels: readonly number[],
  level: DigestLevel,
  intervalMs: number,
  range: TimeRange,
): Generator<StoredDigest[]> {
  const lastPage = pageOf(range.to, level, intervalMs);
  for (let page = pageOf(range.from, level, intervalMs); page <= lastPage;) {
    const rows = channels.map((channel) => readPages(database, channel, level, page, lastPage));
    if (rows.some((own, column) => own.some((row) => !isSound(row, channels[column]!))))
      throw damaged(database.path, 'a summary fails its checksum');
    const [leading = []] = rows;
    if (leading.length === 0) return;
    // A damaged index can give an earlier page, over and over.
    if (leading.at(-1)!.page < page) throw damaged(database.path, 'its summaries are out of order');
    for (const [index, { data }] of leading.entries()) {
      if (rows.some((own) => own[index]?.data.length !== data.length)) continue;
      const numbers = rows.map((own) => new Float64Array(bufferOf(own[index]!.data)));
      for (let start = 0; start < numbers[0]!.length; start += FIELDS) {
        const [firstTime, lastTime] = [numbers[0]![start + 1]!, numbers[0]![start + 2]!];
        if (firstTime < range.from || lastTime > range.to) continue;
        const digests = numbers.map((own) => decode(own, start));
        if (digests.every((each) => each.firstTime === firstTime && each.lastTime === lastTime)) yield digests;
      }
    }
    page = leading.at(-1)!.page + 1;
  }
}
