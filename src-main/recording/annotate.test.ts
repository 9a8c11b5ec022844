import { join } from 'node:path';
import { expect, it } from 'vitest';
import { makeRecording, readAll } from '../testing/recordings';
import { tempFolder } from '../testing/temp';
import { annotateRecording, annotateWhenFree } from './annotate';
import { RecordingReader } from './reader';

const gap = { id: 'gap', kind: 'gap', time: 1, message: 'Unplugged' };
const note = { id: 'note', kind: 'note', time: 2, message: "Robert'); DROP TABLE events;" };
const record = () =>
  makeRecording(join(tempFolder(), 'run.tc08'), [{ times: [1, 2], channels: { A: [3, 4] } }], { events: [gap] });

it('adds, changes and removes notes, and removes nothing else', () => {
  const path = record();
  annotateRecording(path, { events: [note] });
  annotateRecording(path, { events: [{ ...note, time: 0 }] });
  expect(readAll(path).events).toEqual([{ ...note, time: 0 }, gap]);
  annotateRecording(path, { removeNotes: ['note', 'gap'] });
  expect(readAll(path).events).toEqual([gap]);
});

it('waits for a reader of a finished run without holding up its thread', async () => {
  const path = record();
  const reader = RecordingReader.open(path);
  const written = annotateWhenFree(path, { details: { title: 'Kiln' } });
  reader.close();
  await written;
  expect(readAll(path).info.title).toBe('Kiln');
});

it('fails at once for a file that has gone', async () => {
  await expect(annotateWhenFree(join(tempFolder(), 'gone.tc08'), { events: [note] })).rejects.toThrow('gone.tc08');
});
