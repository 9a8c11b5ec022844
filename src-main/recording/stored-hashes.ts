/*
 * Each raw stream is hashed as it is folded, so that finishing a run takes no longer for a long one. The hashes are a cache:
 * where they lag, as in a file from version 1, they catch up a little at a time.
 */
import { codeOf } from '../../src-shared/basics/errors';
import type { Block, TimeRange } from '../../src-shared/run/readings';
import { readMeta, writeMeta, type StoredStream } from './catalog';
import { readChunks } from './chunks';
import { SQLITE, sqliteCodeOf, type Database } from './database';
import { HASHED_SCANS, NO_HASHES, StreamHasher, type Hashes } from './fingerprint';

/** Little enough that a poll does not wait for it. */
const CATCH_UP_READINGS = 500_000;

function keyOf({ id }: StoredStream): string {
  return `hashes ${id}`;
}

/** Damage to old scans, or to a cache, must not stop a recording. */
export function unlessDamaged<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (codeOf(error) === 'damaged' || sqliteCodeOf(error) === SQLITE.CORRUPT || error instanceof SyntaxError)
      return undefined;
    throw error;
  }
}

export function readHashes(database: Database, stream: StoredStream): Hashes {
  return unlessDamaged(() => readMeta(database, keyOf(stream)) as Hashes | null) ?? NO_HASHES;
}

export function rangeAfter({ lastTime }: Hashes): TimeRange {
  return { from: (lastTime ?? -Infinity) + 1, to: Infinity };
}

/** Hashes the stream's chunks, of which `newest` has just been folded. Returns a hasher that has had them all, if it got there. */
export function advanceHashes(database: Database, stream: StoredStream, newest?: Block): StreamHasher | undefined {
  const from = readHashes(database, stream);
  const hasher = new StreamHasher(stream.info, from);
  const added = newest?.times.length ?? 0;
  const limit = from.scans + added + 2 * HASHED_SCANS + CATCH_UP_READINGS / (1 + stream.channels.length);
  const blocks =
    newest && from.scans + added === stream.folded.scans
      ? [newest]
      : readChunks(database, stream, stream.channels, rangeAfter(from));
  let reached = from.scans;
  unlessDamaged(() => {
    for (const block of blocks) {
      hasher.add(block);
      reached += block.times.length;
      if (reached >= limit) return;
    }
  });
  if (hasher.hashes.scans > from.scans) writeMeta(database, keyOf(stream), hasher.hashes);
  return reached === stream.folded.scans ? hasher : undefined;
}
