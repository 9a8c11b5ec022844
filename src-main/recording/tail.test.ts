import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALL_TIME } from '../../src-shared/run/readings';
import { batchOf, readAll, streamOf } from '../testing/recordings';
import { tempFolder } from '../testing/temp';
import { readRecording, RecordingReader } from './reader';
import { RecordingWriter } from './writer';

const create = (path: string) => RecordingWriter.create(path, { streams: [streamOf('unit', ['A'])] });
const add = (writer: RecordingWriter, times: number[], values = times) =>
  writer.write({ batches: [batchOf('unit', times, values)] });

test('a live file reads back whole after every write, across folds, and an open reader keeps its view', () => {
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 300, max: 1100 })), {
    minLength: 8,
  });
  const property = fc.property(sizes, (batches) => {
    const path = join(tempFolder(), 'run.tc08');
    const writer = create(path);
    const all: number[] = [];
    for (const size of batches) {
      const [earlier, before] = [RecordingReader.open(path), [...all]];
      const times = Array.from({ length: size }, (_, index) => (all.length + index) * 1000);
      add(writer, times);
      all.push(...times);
      expect(readAll(path).channels.A).toEqual({ times: all, values: all });
      expect([...earlier.blocks('unit', ['A'], ALL_TIME)].flatMap(({ columns }) => [...columns[0]])).toEqual(before);
      earlier.close();
    }
    writer.close();
  });
  fc.assert(property, { numRuns: 10 });
});

test('another recording under the same name, with the same times, shows its own readings', () => {
  const path = join(tempFolder(), 'run.tc08');
  for (const value of [20, 30]) {
    const writer = create(path);
    add(writer, [0], [value]);
    add(writer, [1000], [5]);
    expect(readAll(path).channels.A.values).toEqual([value, 5]);
    writer.finish();
    rmSync(path);
  }
});

test('an older copy that is put back, and goes on differently, shows its own readings', () => {
  const [path, copy] = [join(tempFolder(), 'run.tc08'), join(tempFolder(), 'copy.tc08')];
  const first = create(path);
  add(first, [0], [20]);
  readRecording(path, (reader) => reader.copyTo(copy));
  add(first, [1000], [21]);
  expect(readAll(path).channels.A.values).toEqual([20, 21]);
  first.finish();
  renameSync(copy, path);
  const second = RecordingWriter.reopen(path);
  add(second, [1000], [22]);
  expect(readAll(path).channels.A.values).toEqual([20, 22]);
  second.close();
});

test('a derived stream that is rebuilt shows its new readings, even where the last is the same', () => {
  const path = join(tempFolder(), 'run.tc08');
  const writer = create(path);
  for (const value of [20, 30]) {
    writer.write({ removeStreams: ['derived'] });
    writer.write({ streams: [{ ...streamOf('derived', ['B']), derived: true }] });
    writer.write({ batches: [batchOf('derived', [0], [value])] });
    writer.write({ batches: [batchOf('derived', [1000], [5])] });
    expect(readAll(path).channels.B.values).toEqual([value, 5]);
  }
  writer.close();
});

test('changing a block that was read changes no later reading', () => {
  const path = join(tempFolder(), 'run.tc08');
  const writer = create(path);
  add(writer, [0], [20]);
  readRecording(path, (reader) => [...reader.blocks('unit', ['A'], ALL_TIME)][0].columns[0].fill(99));
  expect(readAll(path).channels.A.values).toEqual([20]);
  writer.close();
});
