import { join } from 'node:path';
import { expect, test } from 'vitest';
import { settingsStreams } from '../../src-shared/calculations/plan';
import { parseSettings } from '../../src-shared/settings/schema';
import { readRecording } from '../recording/reader';
import { RecordingWriter } from '../recording/writer';
import { tc08 } from '../testing/cli';
import { batchOf, copyFixture, makeRecording, readAll } from '../testing/recordings';
import { tempFolder } from '../testing/temp';
import { parseChannelFlags, unitsFromFlags } from './channel-flags';

const fingerprintOf = (path: string) => readRecording(path, (reader) => reader.fingerprint());
const rounded = (path: string, name: string) =>
  readAll(path).channels[name]!.values.map((value) => Math.round(value * 10) / 10);

/** Against a junction at 20 °C, by NIST's tables: a T probe at 100 °C read as K, and a K probe at 100 °C as 3.298 mV. */
function run() {
  const path = join(tempFolder(), 'run.tc08');
  const units = unitsFromFlags(['AB123/001'], parseChannelFlags(['1=K:Ovn', '2=X:Volts']), 50);
  const settings = parseSettings({ version: 1, converter: 'usb', intervalMs: 1000, temperatureUnit: 'C', units });
  const writer = RecordingWriter.create(path, { settings, streams: settingsStreams(settings) });
  writer.write({
    batches: [batchOf('AB123/001', [0, 1000, 2000], [104.6, Infinity, 104.6], [3.298, -3.298, 3.298], [20, 20, NaN])],
  });
  writer.finish();
  return path;
}

test('corrects a name and a type, says what cannot be known, and can undo it', async () => {
  const path = run();
  const before = fingerprintOf(path);
  const edited = await tc08([
    'edit',
    path,
    '--rename',
    'Ovn=Oven',
    '--type',
    'Oven=T',
    '--title',
    'Cure',
    '--reason',
    'Wrong plug',
  ]);
  expect(edited).toMatchObject({ code: 0, stderr: expect.stringContaining('no corrected value for 2 readings') });
  expect(rounded(path, 'Oven')).toEqual([100, Infinity, NaN]);
  const { history } = JSON.parse((await tc08(['info', path, '--json'])).stdout);
  expect(history).toMatchObject([
    { subject: 'Name of Ovn', before: 'Ovn', after: 'Oven', reason: 'Wrong plug' },
    { subject: 'Calculation of Oven', before: null, after: 'Corrected from type K to type T' },
    { subject: 'Title', after: 'Cure', reason: 'Wrong plug' },
  ]);
  expect(readRecording(path, (reader) => parseSettings(reader.settings())).units['AB123/001']!.channels[1]!.name).toBe(
    'Oven',
  );

  await tc08(['edit', path, '--type', 'Oven=K']);
  expect(rounded(path, 'Oven')).toEqual([104.6, Infinity, 104.6]);
  expect(fingerprintOf(path)).toBe(before);
  expect(await tc08(['verify', path, '--fingerprint', before!])).toMatchObject({ code: 0 });
});

test('turns millivolts into a thermocouple, either way round, and calibrates it in °F', async () => {
  const path = run();
  await tc08(['edit', path, '--type', 'Volts=K']);
  expect(rounded(path, 'Volts')[0]).toBe(100);
  await tc08([
    'edit',
    path,
    '--reverse',
    'Volts',
    '--unit',
    'F',
    '--offset',
    'Volts=9',
    '--formula',
    'Twice=2*[Volts]',
  ]);
  expect(rounded(path, 'Volts')[1]).toBe(105);
  expect(readAll(path).channels.Twice).toBeDefined();
  await tc08(['edit', path, '--type', 'Volts=K']);
  expect(rounded(path, 'Volts')[1]).toBe(105);
  await tc08(['edit', path, '--remove-formula', 'Twice']);
  expect(readAll(path).channels.Twice).toBeUndefined();
});

test('edits a recording of format version 1, and keeps its fingerprint', async () => {
  const path = copyFixture('version-1.tc08', tempFolder());
  const [before, { values }] = [fingerprintOf(path), readAll(path).channels.Oven!];
  expect(await tc08(['edit', path, '--rename', 'Oven=a=b', '--operator', 'Kim'])).toMatchObject({ code: 0 });
  expect(await tc08(['edit', path, '--rename', 'a=b=Kiln'])).toMatchObject({ code: 0 });
  expect(readAll(path).channels.Kiln!.values).toEqual(values);
  expect(fingerprintOf(path)).toBe(before);
});

test.each([
  [['--rename', 'Oven=X'], 'This run has A, B'],
  [['--rename', 'A=B'], 'Two channels are named "B"'],
  [['--rename', 'A='], 'needs a new name'],
  [['--type', 'A=Q'], 'no thermocouple type'],
  [['--title', 'Kept out', '--type', 'A=T'], 'cannot be'],
  [['--reason', 'None'], 'Say what to change'],
])('%j is refused, and changes nothing', async (flags, why) => {
  const path = makeRecording(join(tempFolder(), 'run.tc08'), [{ times: [0], channels: { A: [1], B: [2] } }]);
  const before = readAll(path);
  const { code, stderr } = await tc08(['edit', path, ...flags]);
  expect(stderr).toContain(why);
  expect(code).not.toBe(0);
  expect(readAll(path)).toEqual(before);
});
