import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { ExportOptions } from '../../../src-shared/formats/export';
import type { RunDetails } from '../../../src-shared/run/model';
import { memorySource } from '../../testing/memory-source';
import type { MadeStream } from '../../testing/recordings';
import type { Format } from '../format';
import { csv } from './csv';
import { picolog } from './picolog';

const START = Date.UTC(2026, 0, 5, 8);
const at = (...offsets: number[]) => offsets.map((offset) => START + offset);
const RUN = [
  { times: at(0, 1000, 2001, 6000), channels: { Oven: [21.5, Infinity, -3.25, 100], Room: [20, 21, NaN, 23] } },
];

function lines(format: Format, streams: MadeStream[], options: ExportOptions = {}, details: Partial<RunDetails> = {}) {
  const source = memorySource(streams, { timeZone: 'Europe/Berlin', ...details });
  const { text } = format.preview(format.plan(source, options, () => {})) as { text: string };
  expect(text.endsWith('\r\n')).toBe(true);
  return text.split('\r\n').slice(0, -1);
}

describe('CSV', () => {
  test('an outage has no rows, and a missing or over-range reading is an empty cell', () => {
    expect(lines(csv, RUN)).toEqual([
      'Time,Elapsed (s),Oven (°C),Room (°C)',
      '2026-01-05T09:00:00.000+01:00,0.000,21.500,20.000',
      '2026-01-05T09:00:01.000+01:00,1.000,,21.000',
      '2026-01-05T09:00:02.001+01:00,2.001,-3.250,',
      '2026-01-05T09:00:06.000+01:00,6.000,100.000,23.000',
    ]);
  });

  test.each<[ExportOptions, string, string]>([
    [{ time: 'local' }, 'Time (Europe/Berlin),Elapsed (s),Oven (°C)', '2026-01-05 09:00:02.001,2.001,-3.250'],
    [{ time: 'unix' }, 'Unix time (s),Elapsed (s),Oven (°C)', '1767600002.001,2.001,-3.250'],
    [{ time: 'elapsed', temperatureUnit: 'F', decimals: 2 }, 'Elapsed (s),Oven (°F)', '2.001,26.15'],
    [{ decimalMark: 'comma' }, 'Time;Elapsed (s);Oven (°C)', '2026-01-05T09:00:02.001+01:00;2,001;-3,250'],
    [{ time: 'elapsed', separator: 'tab' }, 'Elapsed (s)\tOven (°C)', '2.001\t-3.250'],
    [
      { time: 'unix', separator: 'comma', decimalMark: 'comma' },
      'Unix time (s),Elapsed (s),Oven (°C)',
      '"1767600002,001","2,001","-3,250"',
    ],
  ])('%j', (options, header, row) => {
    const range = { from: START + 2000, to: START + 3000 };
    expect(lines(csv, RUN, { ...options, range, channels: ['Oven'] })).toEqual([header, row]);
  });

  test('rows at an interval hold the statistics asked for, or none where a reading was over-range', () => {
    expect(lines(csv, RUN, { time: 'elapsed', intervalMs: 3000, statistics: ['max', 'mean'] })).toEqual([
      'Elapsed (s),Oven mean (°C),Oven max (°C),Room mean (°C),Room max (°C)',
      '0.000,,,20.500,21.000',
      '6.000,100.000,100.000,23.000,23.000',
    ]);
  });

  test('a run with no date shows none', () => {
    const run = [{ times: [0], channels: { A: [1] } }];
    expect(lines(csv, run, {}, { dated: false })[1]).toBe(',0.000,1.000');
    expect(() => lines(csv, run, { time: 'unix' }, { dated: false })).toThrow('no date');
  });

  test('names stay text, and every simulated row says that it is', () => {
    const run = [{ times: at(0), channels: { '=1+1': [-1], '@a,"b"': [2], 'x;-1': [3] } }];
    expect(lines(csv, run, { time: 'elapsed' }, { simulated: true })).toEqual([
      `Elapsed (s),'=1+1 (°C),"'@a,""b"" (°C)","x;-1 (°C)",Source`,
      '0.000,-1.000,2.000,3.000,simulated',
    ]);
  });

  test.each([
    ['Europe/Berlin', '2026-03-29T01:00Z'],
    ['Europe/Berlin', '2026-10-25T01:00Z'],
    ['America/St_Johns', '2026-11-01T04:30Z'],
    ['Australia/Lord_Howe', '2026-10-03T15:30Z'],
  ])('times are right in %s around the change of the clocks at %s', (timeZone, change) => {
    const clock = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    fc.assert(
      fc.property(fc.uniqueArray(fc.integer({ min: -9e7, max: 9e7 })), (offsets) => {
        const times = [...new Set([...offsets, -1, 0])].sort((a, b) => a - b).map((each) => Date.parse(change) + each);
        const written = lines(csv, [{ times, channels: { A: times } }], {}, { timeZone }).slice(1);
        const cells = written.map((line) => line.split(',')[0]!);
        expect(cells.map(Date.parse)).toEqual(times);
        expect(cells.map((cell) => cell.slice(0, 19).replace('T', ' '))).toEqual(
          times.map((time) => clock.format(time)),
        );
      }),
      { numRuns: 25 },
    );
  });
});

describe("PicoLog's layout", () => {
  const capture = [{ times: at(-400, 600, 1600, 4600), channels: { 'Channel 1': [9, 1, -0.0001, 3] } }];

  test('has every row from the start, all four statistics, and no sample from before the start', () => {
    expect(lines(picolog, capture, {}, { origin: START })).toEqual([
      '"","Channel 1 Last (C)","Channel 1 Ave. (C)","Channel 1 Min. (C)","Channel 1 Max. (C)"',
      '"00:00:00","1.000","1.000","1.000","1.000"',
      '"00:00:01","-0.000","-0.000","-0.000","-0.000"',
      '"00:00:02","","","",""',
      '"00:00:03","","","",""',
      '"00:00:04","3.000","3.000","3.000","3.000"',
    ]);
  });

  test.each<[ExportOptions, string]>([
    [{ time: 'unix' }, '"1767600004","3.000"'],
    [{ time: 'iso', decimalMark: 'comma' }, '"2026-01-05T09:00:04+01:00","3,000"'],
    [{ intervalMs: 500 }, '"00:00:04.500","3.000"'],
  ])('%j', (options, last) => {
    expect(lines(picolog, capture, { ...options, statistics: ['last'] }, { origin: START }).at(-1)).toBe(last);
  });

  test('scans that wander by a few ms still get a row each, and hours go past 23', () => {
    const run = [{ times: at(0, 999, 2002, 2998, 90_000_000), channels: { A: [0, 1, 2, 3, 4] } }];
    const written = lines(picolog, run, { statistics: ['mean'], decimals: 0 }, { simulated: true });
    expect(written.slice(0, 3)).toEqual([
      '"","A Ave. (C)","Source"',
      '"00:00:00","0","simulated"',
      '"00:00:01","1","simulated"',
    ]);
    expect(written[4]).toBe('"00:00:03","3","simulated"');
    expect(written).toHaveLength(90_002);
    expect(written.at(-1)).toBe('"25:00:00","4","simulated"');
  });
});
