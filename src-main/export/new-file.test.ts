import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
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

test('pieces of any size arrive in order, though their memory is used again at once', async () => {
  const size = fc.oneof(fc.nat(100), fc.noBias(fc.nat(2 ** 20)), fc.constant(3 * 2 ** 20));
  const piece = fc.record({ size, endsBlock: fc.boolean() });
  const room = Buffer.alloc(3 * 2 ** 20);
  await fc.assert(
    fc.asyncProperty(fc.array(piece), async (pieces) => {
      const path = join(tempFolder(), 'pieces.csv');
      await writeLongFile(path, function* (append) {
        for (const [index, each] of pieces.entries()) {
          append(room.subarray(0, each.size).fill(`${index},`));
          room.fill(0);
          if (each.endsBlock) yield 1;
        }
      });
      const expected = Buffer.concat(pieces.map((each, index) => Buffer.alloc(each.size, `${index},`)));
      expect(readFileSync(path).equals(expected)).toBe(true);
    }),
    { seed: 1, numRuns: 20 },
  );
});
