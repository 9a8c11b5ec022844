import { expect, test } from 'vitest';
import { THERMOCOUPLE_TYPES, type ThermocoupleType } from '../../src-shared/thermocouples/inputs';
import { nistTable } from '../testing/nist';
import { correct } from './corrector';

const JUNCTION = 20;
const atJunction = (type: ThermocoupleType) => nistTable(type).find(({ celsius }) => celsius === JUNCTION)!.millivolts;

/** By a straight line between two of NIST's points. Null outside the table, and where it is too flat for that. */
function lookUp(type: ThermocoupleType, millivolts: number) {
  const table = nistTable(type).filter(({ celsius }) => celsius >= (type === 'B' ? 100 : -220));
  const above = table.findIndex((point) => point.millivolts >= millivolts);
  if (above < 1) return null;
  const [low, high] = [table[above - 1]!, table[above]!];
  const perDegree = (high.millivolts - low.millivolts) / 10;
  return { celsius: low.celsius + (millivolts - low.millivolts) / perDegree, perDegree };
}

const PAIRS = [...THERMOCOUPLE_TYPES, 'X' as const].flatMap((recorded) =>
  THERMOCOUPLE_TYPES.map((type) => [recorded, type] as const),
);

test.each(PAIRS)(
  'recorded as %s, a type %s probe is corrected to what NIST gives, either way round',
  (recorded, type) => {
    const readings =
      recorded === 'X'
        ? nistTable('K').map(({ millivolts }) => ({ reading: millivolts, measured: millivolts }))
        : nistTable(recorded).map(({ celsius, millivolts }) => ({
            reading: celsius,
            measured: millivolts - atJunction(recorded),
          }));
    let checked = 0;
    for (const { reading, measured } of readings) {
      for (const reversed of [false, true]) {
        const real = lookUp(type, atJunction(type) + (reversed ? -measured : measured));
        if (!real) continue;
        // Four figures printed to 1 µV, and the bend between two points.
        const tolerance = 0.002 / real.perDegree + 0.15;
        expect(Math.abs(correct(recorded, { type, reversed }, reading, JUNCTION) - real.celsius)).toBeLessThan(
          tolerance,
        );
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(15);
  },
);

test('what cannot be known is no number', () => {
  expect(correct('K', { type: 'T' }, 104.6, NaN)).toBeNaN();
  expect(correct('K', { type: 'T' }, NaN, 20)).toBeNaN();
  expect(correct('T', { type: 'K' }, Infinity, 20)).toBe(Infinity);
  expect(correct('K', { type: 'K', reversed: true }, -Infinity, 20)).toBe(Infinity);
  // Type T ends at 20.872 mV.
  expect(correct('K', { type: 'T' }, 1000, 20)).toBe(Infinity);
});
