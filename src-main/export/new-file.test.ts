import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../testing/temp';
import { writeLongFile } from './new-file';

test('a file that is synced as it grows is whole, and a failure on the way is passed on', async () => {
  const pieces = [1, 2, 3].map((byte) => Buffer.alloc(2 ** 25, byte));
  const writer = (failure?: Error) =>
    function* (append: (bytes: Uint8Array) => void) {
      for (const piece of pieces) yield (append(piece), 10);
      if (failure) throw failure;
    };
  const path = join(tempFolder(), 'long.csv');
  expect(await writeLongFile(path, writer())).toBe(30);
  expect(readFileSync(path).equals(Buffer.concat(pieces))).toBe(true);
  await expect(writeLongFile(`${path}2`, writer(new Error('Cancelled.')))).rejects.toThrow('Cancelled.');
});
