import { closeSync, fdatasync, openSync, writeFile, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';

const BATCH_BYTES = 2 ** 20;
const SYNC_EVERY_BYTES = 2 ** 24;

/** Creates a file, and hands `write` the way to add to it. */
export function writeNewFile<Result>(path: string, write: (append: (bytes: Uint8Array) => void) => Result): Result {
  const descriptor = openSync(path, 'wx');
  try {
    return write((bytes) => writeFileSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** Bytes on their way to a file, in memory that is used again. */
class Batch {
  length = 0;
  private room = Buffer.allocUnsafeSlow(2 * BATCH_BYTES);

  add(bytes: Uint8Array): void {
    const end = this.length + bytes.length;
    if (end > this.room.length) this.room = Buffer.concat([this.room], 2 * end);
    this.room.set(bytes, this.length);
    this.length = end;
  }

  /** They last until the next `add`. */
  take(): Uint8Array {
    const bytes = this.room.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }
}

/**
 * The same for a `write` that yields how many rows it has added, which are summed. One batch is written while the next is
 * made, and the disk takes in the file meanwhile, so the sync at its end is short. One write and one sync are under way at
 * a time, or a slow drive would take all memory, and every thread that the process has for files.
 */
export async function writeLongFile(
  path: string,
  write: (append: (bytes: Uint8Array) => void) => Iterable<number>,
): Promise<number> {
  const descriptor = openSync(path, 'wx');
  let [filling, spare] = [new Batch(), new Batch()];
  let writing: Promise<void> | undefined;
  let syncing: Promise<void> | undefined;
  let [rows, unsynced] = [0, 0];
  try {
    for (const added of write((bytes) => filling.add(bytes))) {
      rows += added;
      if (filling.length < BATCH_BYTES) continue;
      await writing;
      unsynced += filling.length;
      writing = awaitedLater(promisify(writeFile)(descriptor, filling.take()));
      [filling, spare] = [spare, filling];
      if (unsynced < SYNC_EVERY_BYTES) continue;
      await syncing;
      syncing = awaitedLater(promisify(fdatasync)(descriptor));
      unsynced = 0;
    }
    await writing;
    writeFileSync(descriptor, filling.take());
    await syncing;
    return rows;
  } finally {
    await Promise.allSettled([writing, syncing]);
    closeSync(descriptor);
  }
}

/** A failure while something else is awaited would count as unhandled, and end the thread. */
function awaitedLater(work: Promise<void>): Promise<void> {
  work.catch(() => undefined);
  return work;
}
