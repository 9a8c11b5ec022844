import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeRecording } from '../testing/recordings';
import { tempFolder } from '../testing/temp';
import { readRecording } from './reader';

test('a range gives just its scans, wherever its ends fall among chunks and gaps', () => {
  // Scans that come faster than the interval put more chunks in a range than its length suggests.
  const stepAt = (scan: number) => (scan % 1500 === 0 ? 5e6 : scan > 3000 ? 100 : 1000 + (scan % 3));
  const times = [0];
  for (let scan = 1; scan < 6500; scan++) times.push(times.at(-1)! + stepAt(scan));
  const path = makeRecording(join(tempFolder(), 'run.tc08'), [{ intervalMs: 1000, times, channels: { A: times } }]);
  const nearEdge = fc.tuple(fc.nat(12), fc.nat(1)).map(([part, before]) => Math.max(0, 500 * part - before));
  const end = fc
    .tuple(fc.oneof(nearEdge, fc.noBias(fc.nat(6499))), fc.constantFrom(-Infinity, -1, -0.5, 0, 0.5, 1, Infinity))
    .map(([scan, offset]) => times[scan]! + offset);
  readRecording(path, (reader) => {
    const property = fc.property(end, end, (from, to) => {
      const blocks = [...reader.blocks(reader.info.streams[0]!.key, ['A'], { from, to })];
      const expected = times.filter((time) => time >= from && time <= to);
      expect(blocks.flatMap(({ columns }) => Array.from(columns[0]!))).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
