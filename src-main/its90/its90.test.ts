import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { THERMOCOUPLE_TYPES, type ThermocoupleType } from '../../src-shared/thermocouples/inputs';
import { nistTable } from '../testing/nist';
import { outsideData } from '../testing/outside-data';
import { emfFromTemperature, temperatureFromEmf } from './its90';

// From NIST's tables: each end, and a point in between.
const POINTS: Record<ThermocoupleType, [celsius: number, millivolts: number][]> = {
  B: [
    [50, 0.002],
    [1000, 4.834],
    [1820, 13.82],
  ],
  E: [
    [-270, -9.835],
    [100, 6.319],
    [1000, 76.373],
  ],
  J: [
    [-210, -8.095],
    [100, 5.269],
    [1200, 69.553],
  ],
  K: [
    [-270, -6.458],
    [100, 4.096],
    [1372, 54.886],
  ],
  N: [
    [-270, -4.345],
    [100, 2.774],
    [1300, 47.513],
  ],
  R: [
    [-50, -0.226],
    [1100, 11.85],
    [1768, 21.101],
  ],
  S: [
    [-50, -0.236],
    [1100, 10.757],
    [1768, 18.693],
  ],
  T: [
    [-270, -6.258],
    [100, 4.279],
    [400, 20.872],
  ],
};

test.each(THERMOCOUPLE_TYPES)('type %s matches NIST, and its inverse undoes it over the whole table', (type) => {
  const points = POINTS[type];
  for (const [celsius, millivolts] of points) {
    expect(Math.abs(emfFromTemperature(type, celsius) - millivolts)).toBeLessThanOrEqual(0.0005);
    expect(Math.abs(temperatureFromEmf(type, millivolts) - celsius)).toBeLessThan(1);
  }
  let worst = 0;
  for (let step = points[0]![0] * 20; step <= points.at(-1)![0] * 20; step++)
    worst = Math.max(worst, Math.abs(temperatureFromEmf(type, emfFromTemperature(type, step / 20)) - step / 20));
  expect(worst).toBeLessThan(0.001);
});

test.each(THERMOCOUPLE_TYPES)('type %s matches every tenth degree of NIST', (type) => {
  for (const { celsius, millivolts } of nistTable(type))
    expect(Math.abs(emfFromTemperature(type, celsius) - millivolts)).toBeLessThanOrEqual(0.0005 + 1e-9);
});

test('what is outside the range, or no number, is an error that gives the range', () => {
  for (const celsius of [-270.01, 1372.01, NaN, Infinity])
    expect(() => emfFromTemperature('K', celsius)).toThrow('-270 to 1372 °C');
  for (const millivolts of [-6.46, 54.888, NaN])
    expect(() => temperatureFromEmf('K', millivolts)).toThrow('-6.458 to 54.886 mV');
  expect(() => temperatureFromEmf('B', 0)).toThrow('outside the range');
  expect(() => emfFromTemperature('X' as never, 0)).toThrow('not a thermocouple type');
});

test('all 12,026 NIST points match', ({ skip }) => {
  const folder = outsideData('its90', skip);
  const points = new Map<string, number>();
  for (const type of THERMOCOUPLE_TYPES) {
    const table = readFileSync(`${folder}/type_${type.toLowerCase()}.tab`, 'latin1').split('\n*')[0]!;
    let direction = 1;
    for (const line of table.split('\n').map((each) => each.trim())) {
      if (line.startsWith('°C')) direction = line.includes('-1') ? -1 : 1;
      if (!/^-?\d/.test(line)) continue;
      const [base, ...values] = line.split(/\s+/).map(Number);
      values.forEach((millivolts, index) => {
        const celsius = base! + direction * index;
        points.set(`${type} ${celsius}`, Math.abs(emfFromTemperature(type, celsius) - millivolts));
      });
    }
  }
  expect(points.size).toBe(12_026);
  expect([...points].filter(([, error]) => error > 0.0005 + 1e-9)).toEqual([]);
});
