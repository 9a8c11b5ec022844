// A process that appends to a recording until it is killed, and reports each commit on stdout.
import { existsSync, writeSync } from 'node:fs';
import { RecordingWriter } from '../recording/writer';
import { batchOf, streamOf } from './recordings';

const path = process.argv[2]!;
const writer = existsSync(path)
  ? RecordingWriter.reopen(path)
  : RecordingWriter.create(path, { streams: [streamOf('unit', ['A', 'B'])] });
for (let next = (writer.lastTime('unit') ?? -1000) / 1000 + 1; ;) {
  const scans = Array.from({ length: 450 }, () => next++);
  const folds = Math.floor(scans[0]! / 1000) < Math.floor(next / 1000);
  writeSync(1, folds ? 'folding\n' : 'appending\n');
  writer.write({
    batches: [
      batchOf(
        'unit',
        scans.map((scan) => scan * 1000),
        scans.map((scan) => scan / 4),
        scans.map((scan) => -scan),
      ),
    ],
  });
  writeSync(1, `${next}\n`);
}
