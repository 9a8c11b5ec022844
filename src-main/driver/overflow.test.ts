import { expect, test } from 'vitest';
import { overRangeInputs } from './overflow';

const single = (overflowMask: number, ...values: number[]) => ({ overflowMask, values: [25, ...values] });

test.each([0b010, 0b100])("type E's plausible clamp is found with mask %i, and a hot neighbour is kept", (mask) => {
  expect(overRangeInputs(single(mask, 920, 935.2, 925), { 1: 'E', 2: 'E', 3: 'E' })).toEqual([2]);
});

test("where no value looks clamped, the library's bits are believed", () => {
  expect(overRangeInputs(single(0b10, 30, 40), { 1: 'K', 2: 'K' })).toEqual([2]);
});

test('a limit without a flag is a measurement', () => {
  expect(overRangeInputs(single(0, 400), { 1: 'T' })).toEqual([]);
});
