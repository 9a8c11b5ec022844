import { closeSync, fdatasync, openSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';

const SYNC_EVERY_BYTES = 2 ** 25;

/** Creates a file, and hands `write` the way to add to it. */
export function writeNewFile<Result>(path: string, write: (append: (bytes: Uint8Array) => void) => Result): Result {
  const descriptor = openSync(path, 'wx');
  try {
    return write((bytes) => writeFileSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The same for a `write` that yields how many rows it has added, which are summed. The disk takes in the file while the rest is being made, so the sync at
 * its end is short. One sync is under way at a time, or a slow drive would take every thread that the process has for files.
 */
export async function writeLongFile(
  path: string,
  write: (append: (bytes: Uint8Array) => void) => Iterable<number>,
): Promise<number> {
  const descriptor = openSync(path, 'wx');
  let syncing: Promise<void> | undefined;
  let [rows, unsynced] = [0, 0];
  const append = (bytes: Uint8Array): void => {
    writeFileSync(descriptor, bytes);
    unsynced += bytes.length;
  };
  try {
    for (const added of write(append)) {
      rows += added;
      if (unsynced < SYNC_EVERY_BYTES) continue;
      await syncing;
      syncing = promisify(fdatasync)(descriptor);
      unsynced = 0;
    }
    await syncing;
    return rows;
  } finally {
    await Promise.allSettled([syncing]);
    closeSync(descriptor);
  }
}
