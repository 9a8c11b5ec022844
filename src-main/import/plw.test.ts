import { expect, test } from 'vitest';
import { plw } from './testing/builders';
import { imported } from './testing/files';

const START = Date.parse('2021-07-29T01:00:00+02:00');
const BERLIN = { timeZone: 'Europe/Berlin' };
const RECORDS = [
  [0, 20.5, 1],
  [10, -2e29, 2],
  [20, 21.5, 3],
];
const flowOf = async (file: Buffer) =>
  (await imported(file, BERLIN)).channels[1]!.samples.map(([time, value]) => [time - START, value]);

test.each([1, 2, 3, 5])('reads version %i, and says that the layout is unconfirmed', async (version) => {
  const { channels, info, notes } = await imported(plw(RECORDS, { version }), BERLIN);
  expect(channels).toEqual([
    {
      name: 'Öfen',
      unit: '°C',
      intervalMs: 10_000,
      samples: [
        [START, 20.5],
        [START + 20_000, 21.5],
      ],
    },
    {
      name: 'Flow',
      unit: 'l/min',
      intervalMs: 10_000,
      samples: [
        [START, 1],
        [START + 10_000, 2],
        [START + 20_000, 3],
      ],
    },
  ]);
  expect(info.description).toBe('Batch 7');
  expect(notes).toContain('unconfirmed on a real file');
});

test.each([
  [
    'times that count samples',
    plw([
      [0, 0, 1],
      [1, 0, 2],
      [2, 0, 3],
    ]),
  ],
  ['a recording that has wrapped', plw([RECORDS[2]!, RECORDS[0]!, RECORDS[1]!])],
  ['stale records at the end', plw([...RECORDS, [5, 9, 9]], { count: 3 })],
])('reads %s', async (_, file) => {
  expect(await flowOf(file)).toEqual([
    [0, 1],
    [10_000, 2],
    [20_000, 3],
  ]);
});

test('keeps records that share a time', async () => {
  expect(
    await flowOf(
      plw([
        [0, 0, 1],
        [0, 0, 2],
        [10, 0, 3],
      ]),
    ),
  ).toEqual([
    [0, 1],
    [1, 2],
    [10_000, 3],
  ]);
});

test('reads what a crash left, and says what is lost', async () => {
  const records = Array.from({ length: 40 }, (_, record) => [10 * record, record, 0]);
  const { channels, notes } = await imported(plw(records, { count: 50, settings: '' }));
  expect(channels.map(({ name, samples }) => [name, samples.length])).toEqual([
    ['Parameter 3', 40],
    ['Parameter 1', 40],
  ]);
  expect(notes).toMatch(/40 of its 50 records[^]*lost its settings/);
});

test('points to the text export when the header is not as expected', async () => {
  await expect(imported(plw(RECORDS, { version: 9 }))).rejects.toThrow(/version, 9.*export it as text/);
});
