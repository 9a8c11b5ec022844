import { expect, test } from 'vitest';
import { FROM_CELSIUS } from '../../src-shared/thermocouples/temperature-units';
import { valueAxes } from './value-axes';

function line(values: number[], conversion = FROM_CELSIUS.C, quantity = 'temperature'): any {
  return {
    series: { conversion, placement: 'main', channel: { quantity } },
    trace: { min: new Float64Array(values), max: new Float64Array(values) },
  };
}

const axis = (unit: string, min: number, max: number) => ({
  key: `main ${unit}`,
  unit,
  lines: expect.any(Array),
  min: expect.closeTo(min),
  max: expect.closeTo(max),
});

test('each unit of measure has one axis, around its readings as they are shown', () => {
  const millivolts = line([1, 2], { unit: 'mV', scale: 1, offset: 0 }, 'other');
  const lines = [line([0], FROM_CELSIUS.F), millivolts, line([100], FROM_CELSIUS.F), line([], FROM_CELSIUS.F)];
  expect(valueAxes(lines, {}, [])).toEqual([axis('°F', 21.2, 222.8), axis('mV', 0.94, 2.06)]);
});

test('noise does not fill the axis', () => {
  expect(valueAxes([line([19.99, 20.01])], {}, [])).toEqual([axis('°C', 19.5, 20.5)]);
});

test('a fixed end holds, even when all readings lie beyond it', () => {
  const ends = (min: number | null, max: number | null) => valueAxes([line([0, 100])], { 'main °C': { min, max } }, []);
  expect(ends(10, 20)).toEqual([axis('°C', 10, 20)]);
  expect(ends(0, null)).toEqual([axis('°C', 0, 106)]);
  expect(ends(500, null)).toEqual([axis('°C', 500, 612)]);
  expect(ends(null, -50)).toEqual([axis('°C', -162, -50)]);
});

test('a near alarm limit is brought into view, and a far one does not flatten the readings', () => {
  const limits = [150, 900].map((value) => ({ axis: 'main °C', value, label: '', severity: 'warning' as const }));
  expect(valueAxes([line([0, 100])], {}, limits)).toEqual([axis('°C', -9, 159)]);
});
