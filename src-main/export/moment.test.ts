import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { RunInfo } from '../../src-shared/run/model';
import { explainMoment, parseMoment } from './moment';

const first = Date.parse('2026-10-24T20:00:30Z');
const info = { first, dated: true, timeZone: 'Europe/Berlin' } as RunInfo;

test.each([
  ['01:30:00', '01:30:00 from the start, at 2026-10-24 23:30:30'],
  ['+01:30', '01:30:00 from the start, at 2026-10-24 23:30:30'],
  ['01:30', '03:29:30 from the start, at 2026-10-25 01:30:00'],
  ['2026-10-24T24:00', '01:59:30 from the start, at 2026-10-25 00:00:00'],
  ['0', '00:00:00 from the start, at 2026-10-24 22:00:30'],
])('%s is %s', (text, meaning) => expect(explainMoment(text, info)).toBe(`"${text}" is ${meaning}.`));

test('an ambiguous number is refused with both readings', () => {
  expect(() => parseMoment('1,200s', info)).toThrow('1,200 could mean 1200 or 1.2');
});

test('every stopwatch reading is elapsed time, and every ISO time is itself', () => {
  const two = (value: number) => String(value).padStart(2, '0');
  fc.assert(
    fc.property(fc.nat(99), fc.nat(59), fc.nat(59), fc.nat(4e12), (hours, minutes, seconds, time) => {
      const since = ((hours * 60 + minutes) * 60 + seconds) * 1000;
      expect(parseMoment([hours, minutes, seconds].map(two).join(':'), info)).toBe(first + since);
      expect(parseMoment(new Date(time).toISOString(), info)).toBe(time);
    }),
  );
});
