import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CAPTURE_START, captureMembers, tar, type CapturedChannel } from '../testing/builders';
import { imported } from '../testing/files';

const T = 1_700_000_000_000;
const OVEN: CapturedChannel = {
  identifier: 'ch2',
  interval: 1000,
  samples: [
    [T - 1000, 20],
    [T, 21],
    [T + 1000, 22],
    [T + 600_000, 23],
  ],
  fields: { description: 'Oven', input: 'thermo-t' },
};
const capture = (...args: Parameters<typeof captureMembers>) => tar(captureMembers(...args));

test('samples keep their own times, intervals and gaps', async () => {
  const slow: CapturedChannel = {
    identifier: 'ch1',
    interval: 10_000,
    samples: [
      [T + 10_000, -5],
      [T + 20_000, -6],
    ],
  };
  const { channels, info, events } = await imported(capture([OVEN, slow]));
  expect(channels).toEqual([
    { name: 'Oven', unit: '°C', intervalMs: 1000, samples: OVEN.samples },
    { name: 'Channel 1', unit: '°C', intervalMs: 10_000, samples: slow.samples },
  ]);
  expect(info).toMatchObject({ origin: CAPTURE_START, timeZone: 'Europe/Dublin', dated: true, finished: true });
  expect(info.streams[0]).toMatchObject({ device: { serial: 'AB123/456' }, channels: [{ input: 2, type: 'T' }] });
  expect(events).toMatchObject([{ kind: 'gap', time: T + 1000, end: T + 600_000 }]);
});

test('any samples of any channels come back exactly', async () => {
  const slots = fc.uniqueArray(fc.nat(3500), { minLength: 1, maxLength: 30 });
  const value = fc.float({ noNaN: true, noDefaultInfinity: true });
  const channel = fc.tuple(fc.constantFrom(100, 1000, 5000), slots, fc.array(value, { minLength: 30, maxLength: 30 }));
  await fc.assert(
    fc.asyncProperty(fc.array(channel, { minLength: 1, maxLength: 5 }), async (specs) => {
      const written = specs.map(([interval, used, values], at) => ({
        identifier: `ch${at + 1}`,
        interval,
        samples: used.toSorted((a, b) => a - b).map((slot, nth) => [T + slot * interval, values[nth]!] as const),
      }));
      const { channels } = await imported(capture(written));
      expect(channels.map(({ samples }) => samples)).toEqual(written.map(({ samples }) => samples));
    }),
    { numRuns: 20 },
  );
});

test('two loggers may use one name, and an infinite value is a gap', async () => {
  const other: CapturedChannel = {
    ...OVEN,
    serial: 'CD789/012',
    samples: [
      [T, Infinity],
      [T + 1000, 1],
    ],
  };
  const { channels } = await imported(capture([OVEN, other]));
  expect(channels[1]).toMatchObject({ name: 'Oven (2)', samples: [[T + 1000, 1]] });
});

test('it says what it cannot match, and invents no unit', async () => {
  const volts = { ...OVEN, identifier: 'ch3', fields: { description: 'Shunt', input: 'voltage' } };
  const maths = [`maths.rise/1/${T}`, ['1.0.gz', 8000, 0]];
  const { channels, notes } = await imported(capture([OVEN, volts], (index) => [...index, maths]));
  expect(channels.map(({ unit }) => unit)).toEqual(['°C', '']);
  expect(notes).toMatch(/Skipped 1 channel .*"rise"/);
  expect(notes).toContain('does not give the unit of "Shunt"');
});

const withBlock = (start: number, place: unknown[]) =>
  capture([OVEN], (index) => [...index, [`tc-08.AB123|456.ch2/1/${start}`, place]]);

test.each([
  ['a block outside its member', () => withBlock(T + 5e6, ['1.0.gz', 4000, 4000]), 'reaches past the end'],
  ['blocks that share bytes', () => withBlock(T + 5e6, ['1.0.gz', 0, 4000]), 'overlap'],
  ['blocks that share time', () => withBlock(T + 1000, ['1.0.gz', 4000, 4000]), 'do not fit its interval'],
  ['a missing member', () => withBlock(T + 5e6, ['1.9.gz', 0, 4000]), '"1.9.gz" is missing'],
  ['too much data', () => withBlock(T + 5e6, ['1.0.gz', 2 ** 31, 4000]), 'limit of 2048 MB'],
  ['a cut copy', () => capture([OVEN]).subarray(0, -1530), 'cut short'],
  ['another tar archive', () => tar({ 'notes.txt': Buffer.from('x') }), 'not a PicoLog capture'],
])('refuses %s', async (_, make, cause) => {
  await expect(imported(make())).rejects.toThrow(cause);
});

test.each([
  ['data-map.json.gz', 'limit of 48 MB'],
  ['1.0.gz', 'far more than its index describes'],
])('stops inflating a %s of 20 GB', async (member, cause) => {
  const bomb = Buffer.concat(Array(2000).fill(gzipSync(Buffer.alloc(1e7))));
  await expect(imported(tar({ ...captureMembers([OVEN]), [member]: bomb }))).rejects.toThrow(cause);
});
