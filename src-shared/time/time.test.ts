import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDuration, formatElapsed, parseDuration } from './duration';
import { parseNumber } from '../basics/numbers';
import { ZoneOffsets } from './time-zone';
import { conversionFor, convert } from '../thermocouples/temperature-units';

test.each([
  ['500ms', 500],
  ['1,5 s', 1500],
  ['10min', 600_000],
  ['10m', 600_000],
  ['2h30m', 9e6],
  ['7D', 6048e5],
  ['', null],
  ['5', null],
  ['-1s', null],
  ['1s x', null],
  ['1.2.3s', null],
  ['1,000s', null],
  ['0,125s', 125],
])('the duration "%s" is %s', (text, ms) => expect(parseDuration(text)).toBe(ms));

test('a length in words is what was meant, to its last figure', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 1e10 }),
      (ms) => Math.abs(parseDuration(formatDuration(ms))! - ms) <= ms / 24,
    ),
  );
  expect([formatElapsed(309_999), formatElapsed(273_909_000), formatElapsed(-2000)]).toEqual([
    '00:05:09',
    '3 d 04:05:09',
    '-00:00:02',
  ]);
});

test.each([
  ['2,5', 2.5],
  [' −0.5 ', -0.5],
  ['1e3', 1000],
  ['', null],
  ['0x10', null],
  ['1,000.5', null],
  ['1e999', null],
  ['1,200', null],
  ['-12,500', null],
  ['1200,125', 1200.125],
  ['0,125', 0.125],
  ['1,2000', 1.2],
  ['1.200', 1.2],
])('the number "%s" is %s', (text, value) => expect(parseNumber(text)).toBe(value));

test('no number that is written for English or German readers is misread by a factor of 1000', () => {
  fc.assert(
    fc.property(fc.noBias(fc.integer({ min: -2e6, max: 2e6 })), (whole) => {
      expect([whole, null]).toContain(parseNumber(whole.toLocaleString('en-US')));
      expect([whole / 1000, null]).toContain(parseNumber((whole / 1000).toLocaleString('de', { useGrouping: false })));
    }),
    { numRuns: 300 },
  );
});

test('local times change at the very millisecond of daylight saving', () => {
  const zone = new ZoneOffsets('Europe/Berlin');
  const around = (time: number) => [zone.iso(time - 1), zone.iso(time)];
  expect(around(Date.UTC(2026, 2, 29, 1))).toEqual(['2026-03-29T01:59:59.999+01:00', '2026-03-29T03:00:00.000+02:00']);
  expect(around(Date.UTC(2026, 9, 25, 1))).toEqual(['2026-10-25T02:59:59.999+02:00', '2026-10-25T02:00:00.000+01:00']);
});

test.each(['America/St_Johns', 'Australia/Lord_Howe', 'Asia/Kathmandu', 'UTC'])(
  '%s agrees with Intl, in any order of asking',
  (timeZone) => {
    const zone = new ZoneOffsets(timeZone);
    const reference = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    fc.assert(
      fc.property(
        fc.integer({ min: 1.7e12, max: 1.8e12 }),
        (time) => zone.local(time) === reference.format(time) && Date.parse(zone.iso(time)) === time,
      ),
    );
  },
);

test('boiling water, and a difference of ten degrees, in each unit', () => {
  const shown = (quantity: 'temperature' | 'difference', value: number) =>
    (['C', 'F', 'K', 'R'] as const).map((unit) =>
      Number(convert(value, conversionFor({ unit: '°C', quantity }, unit)).toFixed(6)),
    );
  expect(shown('temperature', 100)).toEqual([100, 212, 373.15, 671.67]);
  expect(shown('difference', 10)).toEqual([10, 18, 10, 18]);
});
