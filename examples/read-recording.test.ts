import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RecordingWriter } from '../src-main/recording/writer';
import { batchOf, streamOf } from '../src-main/testing/recordings';
import { tempFolder } from '../src-main/testing/temp';

test('Python reads even and uneven chunks, both widths, the states and a live tail', () => {
  const path = join(tempFolder(), 'a run?.tc08');
  const times = Array.from({ length: 2050 }, (_, scan) => 1.7e12 + scan * 1000 + (scan > 1500 ? 77 : 0));
  const narrow = times.map((_, scan) => (scan === 3 ? NaN : scan === 2040 ? Infinity : scan + 0.25));
  const wide = times.map((_, scan) => scan + 0.1);
  const writer = RecordingWriter.create(path, { streams: [streamOf('unit', ['A', 'B'])] });
  writer.write({ batches: [batchOf('unit', times, narrow, wide)] });

  const output = execFileSync('python3', [join(__dirname, 'read_recording.py'), path], {
    encoding: 'utf8',
    env: { ...process.env, PYTHONUTF8: '1' },
  });
  writer.close();
  const cell = (value: number) => (Number.isNaN(value) ? '' : value === Infinity ? 'over-range' : value);
  const rows = times.flatMap((time, scan) => [`${time},A,°C,${cell(narrow[scan]!)}`, `${time},B,°C,${wide[scan]}`]);
  expect(output.trimEnd().split('\n')).toEqual(['time_ms,channel,unit,value', ...rows]);
});
