import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRecording } from '../src-main/recording/reader';
import { RecordingWriter } from '../src-main/recording/writer';
import { batchOf, copyFixture, streamOf } from '../src-main/testing/recordings';
import { tempFolder } from '../src-main/testing/temp';

function example(...args: string[]) {
  const options = { encoding: 'utf8', env: { ...process.env, PYTHONUTF8: '1' }, maxBuffer: 1e8 } as const;
  return execFileSync('python3', [join(__dirname, 'read_recording.py'), ...args], options)
    .trimEnd()
    .split(/\r?\n/);
}

test('Python reads even and uneven chunks, both widths, the states and a live tail', () => {
  const path = join(tempFolder(), 'a run?.tc08');
  const times = Array.from({ length: 2050 }, (_, scan) => 1.7e12 + scan * 1000 + (scan > 1500 ? 77 : 0));
  const narrow = times.map((_, scan) => (scan === 3 ? NaN : scan === 2040 ? Infinity : scan + 0.25));
  const wide = times.map((_, scan) => scan + 0.1);
  const writer = RecordingWriter.create(path, { streams: [streamOf('unit', ['A', 'B'])] });
  writer.write({ batches: [batchOf('unit', times, narrow, wide)] });

  const output = example(path);
  writer.close();
  const cell = (value: number) => (Number.isNaN(value) ? '' : value === Infinity ? 'over-range' : value);
  const rows = times.flatMap((time, scan) => [`${time},A,°C,${cell(narrow[scan]!)}`, `${time},B,°C,${wide[scan]}`]);
  expect(output).toEqual(['time_ms,channel,unit,value', ...rows]);
});

test('Python reads every packed form, a very long step and an added channel, and gets the same fingerprint', () => {
  const path = join(tempFolder(), 'run.tc08');
  const scans = Array.from({ length: 3300 }, (_, scan) => scan);
  const times = scans.map((scan) => scan * 1000 + (scan % 7) + (scan > 500 ? 3e9 : 0));
  const odd = (scan: number) => [NaN, Infinity, -Infinity, -0][scan % 401];
  const columns = {
    Noise: scans.map((scan) => odd(scan) ?? Math.fround(20 + Math.sin(scan))),
    Löten: scans.map((scan) => (scan < 1250 ? NaN : (odd(scan) ?? (scan - 2000) / 1000))),
    Fahrenheit: scans.map((scan) => (Number((70 + scan / 100).toFixed(2)) - 32) / 1.8),
  };
  const part = (names: (keyof typeof columns)[], from: number, to: number) => ({
    streams: [streamOf('unit', names)],
    batches: [batchOf('unit', times.slice(from, to), ...names.map((name) => columns[name].slice(from, to)))],
  });
  const writer = RecordingWriter.create(path, { streams: [] });
  writer.write(part(['Noise', 'Fahrenheit'], 0, 1250));
  writer.write(part(['Noise', 'Löten', 'Fahrenheit'], 1250, 3300));

  const words: Record<string, number> = { '': NaN, 'over-range': Infinity, 'under-range': -Infinity };
  const read = example(path).map((line) => line.split(','));
  expect(read.slice(1).map(([time, name, , cell]) => [Number(time), name, words[cell] ?? Number(cell)])).toEqual(
    times.flatMap((time, scan) => Object.entries(columns).map(([name, values]) => [time, name, values[scan]])),
  );
  writer.finish();
  expect(example(path, '--fingerprint')).toEqual([readRecording(path, (reader) => reader.fingerprint())]);
});

test('Python reads version 1, also after it has been resumed, and gets the same fingerprints', () => {
  const path = copyFixture('version-1.tc08', tempFolder());
  const fingerprint = () => [readRecording(path, (reader) => reader.fingerprint())];
  const oven = () => example(path).flatMap((line) => /^\d+,Oven,°C,(.*)/.exec(line)?.[1] ?? []);
  expect(oven().slice(4, 8)).toEqual(['101.0', 'over-range', 'over-range', '101.75']);
  expect(example(path, '--fingerprint')).toEqual(fingerprint());

  const { key, channels } = readRecording(path, (reader) => reader.info.streams[0]);
  const writer = RecordingWriter.reopen(path);
  writer.write({ batches: [batchOf(key, [writer.lastTime(key)! + 1000], ...channels.map(() => [7.5]))] });
  writer.finish();
  expect(oven().slice(1199)).toEqual(['399.75', '400.0', '7.5']);
  expect(example(path, '--fingerprint')).toEqual(fingerprint());
});
