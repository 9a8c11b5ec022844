import { statfsSync } from 'node:fs';
import type { StreamInfo } from '../../src-shared/run/model';

const BYTES_PER_READING = 5;
// The write-ahead log takes up to this much while a recording is live.
const WORKING_BYTES = 8_000_000;

/** Null where the system cannot tell. */
export function freeBytes(folder: string): number | null {
  try {
    const { bavail, bsize, blocks } = statfsSync(folder);
    return blocks > 0 ? bavail * bsize : null;
  } catch {
    return null;
  }
}

/** About how long these streams can be recorded into the folder. */
export function spaceLeftMs(folder: string, streams: readonly StreamInfo[]): number | null {
  const free = freeBytes(folder);
  const bytesPerMs = streams.reduce(
    (sum, { channels, intervalMs }) => sum + (channels.length * BYTES_PER_READING) / intervalMs,
    0,
  );
  return free === null ? null : Math.max(0, free - WORKING_BYTES) / bytesPerMs;
}
