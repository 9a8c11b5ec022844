import { closeSync, openSync, writeFileSync } from 'node:fs';

/** Creates a file, and hands `write` the way to add to it. */
export function writeNewFile<Result>(path: string, write: (append: (bytes: Uint8Array) => void) => Result): Result {
  const descriptor = openSync(path, 'wx');
  try {
    return write((bytes) => writeFileSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
