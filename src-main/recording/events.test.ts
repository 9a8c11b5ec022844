import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { RunEvent } from '../../src-shared/run/model';
import { tc08 } from '../testing/cli';
import { batchOf, streamOf } from '../testing/recordings';
import { tempFolder } from '../testing/temp';
import { readRecording } from './reader';
import { RecordingWriter } from './writer';

function recordingWith(events: RunEvent[]) {
  const path = join(tempFolder(), 'run.tc08');
  const writer = RecordingWriter.create(path, { streams: [streamOf('unit', ['Oven'], 1000)] });
  writer.write({ batches: [batchOf('unit', [0, 1000], [20, 21])], events });
  writer.finish();
  return path;
}

test('events are read by range and kind, in both directions, across pages and equal times', () => {
  const events = Array.from({ length: 1700 }, (_, index): RunEvent => {
    const time = Math.floor(index / 3);
    const end = [undefined, time + 40, undefined, null, undefined][index % 5];
    return { id: String(index), kind: end === undefined ? 'alarm' : 'gap', time, end, message: '"end": é' };
  });
  const path = recordingWith(events);
  const time = fc.integer({ min: -10, max: 700 });
  fc.assert(
    fc.property(time, time, fc.subarray(['alarm', 'gap']), fc.boolean(), (from, to, kinds, newestFirst) => {
      const ends = (event: RunEvent) => (event.end === null ? Infinity : (event.end ?? event.time));
      const expected = events.filter((event) => kinds.includes(event.kind) && event.time <= to && ends(event) >= from);
      const read = readRecording(path, (reader) => [...reader.events({ range: { from, to }, kinds, newestFirst })]);
      expect(read.map(({ id }) => id)).toEqual((newestFirst ? expected.reverse() : expected).map(({ id }) => id));
    }),
    { numRuns: 40 },
  );
});

test('info lists 200,000 events in a heap that could not hold them', async () => {
  const message = 'x'.repeat(200);
  const path = recordingWith(
    Array.from({ length: 200_000 }, (_, time) => ({ id: `${time}`, kind: 'alarm', time, message })),
  );
  const env = { NODE_OPTIONS: '--max-old-space-size=40' };
  const [list, summary] = (await tc08(['info', path], { env })).stdout.split('In short');
  expect(summary).toContain('200,000 times');
  expect(list!.split(message)).toHaveLength(200_001);
  expect(JSON.parse((await tc08(['info', path, '--json'], { env })).stdout).events).toHaveLength(200_000);
});
