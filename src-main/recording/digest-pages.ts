/*
 * Digests are kept so that statistics need not read every scan: one for each chunk, and one for each page of those. They
 * are a cache, in levels 0 and 1 of the summaries, and any of them may be absent.
 */
import type { TimeRange } from '../../src-shared/run/readings';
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
  // A damaged page is started afresh: a cache must not stop a recording.
  const load = (level: DigestLevel, page: number): Float64Array => {
    const row = readPages(database, channel, level, page, page).find((each) => isSound(each, channel));
    return row ? new Float64Array(bufferOf(row.data)) : new Float64Array();
  };
  const save = (level: DigestLevel, page: number, kept: Float64Array, added: StoredDigest[]): void => {
    const numbers = new Float64Array(kept.length + added.length * FIELDS);
    numbers.set(kept);
    added.forEach((digest, index) => numbers.set(encode(digest), kept.length + index * FIELDS));
    const data = bytesOf(numbers);
    const row = [channel, DIGEST_LEVEL[level], page, checksumOf(data, channel, page), data];
    database.run('INSERT OR REPLACE INTO summaries VALUES (?, ?, ?, 0, ?, ?)', ...row);
  };

  const pages = digests.map(({ firstTime }) => pageOf(firstTime, 'chunk', intervalMs));
  for (const page of new Set(pages)) {
    const added = digests.slice(pages.indexOf(page), pages.lastIndexOf(page) + 1);
    save('chunk', page, load('chunk', page), added);

    const [first, ...rest] = added as [StoredDigest, ...StoredDigest[]];
    const upperPage = pageOf(first.firstTime, 'page', intervalMs);
    const upper = load('page', upperPage);
    const last = upper.length > 0 ? decode(upper, upper.length - FIELDS) : undefined;
    // One digest cannot stand for chunks on both sides of some that have none.
    const goesOn = last?.lastTime === first.previousTime && pageOf(last.firstTime, 'chunk', intervalMs) === page;
    const joined = goesOn ? last : { ...first };
    for (const later of goesOn ? added : rest) extendDigest(joined, later, intervalMs);
    save('page', upperPage, goesOn ? upper.subarray(0, -FIELDS) : upper, [joined]);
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
