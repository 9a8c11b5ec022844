import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../time/duration';
import { clockTicks, elapsedTicks, valueTicks, type Tick } from './ticks';
import { ZoneOffsets } from '../time/time-zone';

const berlin = new ZoneOffsets('Europe/Berlin');
const between = (from: string, to: string) => ({ from: Date.parse(from), to: Date.parse(to) });
const rows = (ticks: Tick[]) =>
  ticks.map(({ at, label, detail }) => [new Date(at).toISOString().slice(5, 16), label, detail]);

test('the hour that the clocks skip has no tick', () => {
  expect(rows(clockTicks(between('2026-03-28T23:00Z', '2026-03-29T02:00Z'), 3, berlin))).toEqual([
    ['03-28T23:00', '00:00', '2026-03-29 UTC+01:00'],
    ['03-29T00:00', '01:00', undefined],
    ['03-29T01:00', '03:00', 'UTC+02:00'],
    ['03-29T02:00', '04:00', undefined],
  ]);
});

test('the hour that the clocks repeat has both ticks, told apart by the offset', () => {
  expect(rows(clockTicks(between('2026-10-25T00:00Z', '2026-10-25T02:00Z'), 4, berlin))).toEqual([
    ['10-25T00:00', '02:00', '2026-10-25 UTC+02:00'],
    ['10-25T00:30', '02:30', undefined],
    ['10-25T01:00', '02:00', 'UTC+01:00'],
    ['10-25T01:30', '02:30', undefined],
    ['10-25T02:00', '03:00', undefined],
  ]);
});

test('a view inside the repeated hour says which of the two it is', () => {
  const [first] = clockTicks(between('2026-10-25T01:10Z', '2026-10-25T01:20Z'), 5, berlin);
  expect(first).toMatchObject({ label: '02:10', detail: '2026-10-25 UTC+01:00' });
});

test('days stay on local midnight across a change', () => {
  expect(rows(clockTicks(between('2026-10-24T00:00Z', '2026-10-27T00:00Z'), 3, berlin))).toEqual([
    ['10-24T22:00', '2026-10-25', undefined],
    ['10-25T23:00', '2026-10-26', undefined],
    ['10-26T23:00', '2026-10-27', undefined],
  ]);
});

test.each([
  ['Europe/Berlin', '2026-03-29T01:00Z'],
  ['Europe/Berlin', '2026-10-25T01:00Z'],
  ['America/Santiago', '2026-09-06T04:00Z'],
  ['Australia/Lord_Howe', '2026-04-04T15:00Z'],
  ['Asia/Kathmandu', '2026-06-01T00:00Z'],
])('in %s around %s, ticks ascend and read as Intl does', (timeZone, change) => {
  const zone = new ZoneOffsets(timeZone);
  const intl = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  const side = fc.integer({ min: 0, max: 16 }).map((power) => Math.round(1.8 ** power * MINUTE));
  fc.assert(
    fc.property(side, side, (before, after) => {
      const range = { from: Date.parse(change) - before, to: Date.parse(change) + after };
      const ticks = clockTicks(range, 8, zone);
      expect(ticks.length).toBeGreaterThan(1);
      expect(ticks.length).toBeLessThan(11);
      ticks.forEach(({ at, label }, index) => {
        expect(at).toBeGreaterThan(ticks[index - 1]?.at ?? range.from - 1);
        expect(at).toBeLessThanOrEqual(range.to);
        const [date, time] = intl.format(at).split(' ');
        expect([`${date} 00:00:00`, `${time}`]).toContain(
          label.includes('-') ? `${label} ${time}` : label.padEnd(8, ':00'),
        );
      });
    }),
    { numRuns: 60 },
  );
});

test('elapsed ticks count from the zero', () => {
  const labels = (from: number, to: number) =>
    elapsedTicks({ from: from + 777, to: to + 777 }, 2, 777).map(({ label }) => label);
  expect(labels(-MINUTE, MINUTE)).toEqual(['-00:01:00', '00:00:00', '00:01:00']);
  expect(labels(1000, 1400)).toEqual(['00:00:01.000', '00:00:01.200', '00:00:01.400']);
  expect(labels(23 * HOUR, 25 * HOUR)).toEqual(['23:00:00', '1 d 00:00:00', '1 d 01:00:00']);
  expect(labels(0, 4 * DAY)).toEqual(['0 d', '2 d', '4 d']);
});

test('value ticks are round, with as many decimals as the step needs', () => {
  const labels = (min: number, max: number) => valueTicks(min, max, 4).map(({ label }) => label);
  expect(labels(-21, 130)).toEqual(['0', '50', '100']);
  expect(labels(-0.11, 0.25)).toEqual(['-0.1', '0.0', '0.1', '0.2']);
  expect(labels(5, 5)).toEqual([]);
});
