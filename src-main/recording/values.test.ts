import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convertBack, FROM_CELSIUS } from '../../src-shared/thermocouples/temperature-units';
import { decodeTimes, encodeSteps } from './codec';
import { pack, unpack } from './packing';
import { decodeValues, encodeValues } from './values';

const length = { minLength: 1, maxLength: 200, size: 'max' } as const;
const odd = fc.constantFrom(NaN, Infinity, -Infinity, -0, 0);
const thousand = <Value>(value: (index: number) => Value) => Array.from({ length: 1000 }, (_, index) => value(index));

function expectBack(values: number[]) {
  const bytes = encodeValues(new Float64Array(values));
  // At an odd offset, as in a bundle, and into memory that has been used.
  const unaligned = Uint8Array.from([0, ...bytes]).subarray(1);
  expect([...decodeValues(unaligned, values.length, new Float64Array(values.length).fill(9))]).toEqual(values);
  return bytes.length;
}

test('integers are packed as the format says', () => {
  const bytes = new Uint8Array(17);
  // The differences 0, 1, −2 and 3 become 0, 2, 3 and 6, in three bits each: 110 011 010 000.
  expect(pack(Int32Array.of(258, 259, 257, 260), new DataView(bytes.buffer), 0)).toBe(17);
  expect([...bytes]).toEqual([2, 1, 0, 0, 3, 0b11_010_000, 0b110_0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
});

test.each(Array.from({ length: 33 }, (_, bits) => bits))('integers of %d bits come back', (bits) => {
  const integer = fc.noBias(fc.integer()).map((value) => (bits === 0 ? 5 : value >> (32 - bits)));
  const property = fc.property(fc.array(integer, length), (integers) => {
    const [view, back] = [new DataView(new ArrayBuffer(1000)), new Int32Array(integers.length)];
    const end = pack(new Int32Array(integers), view, 3);
    expect([unpack(view, 3, back), [...back]]).toEqual([end, integers]);
  });
  fc.assert(property, { numRuns: 10 });
});

test.each<[string, fc.Arbitrary<number>]>([
  ['any float64', fc.double()],
  ['any float32', fc.float()],
  ['nearby float32', fc.integer({ min: 20e6, max: 21e6 }).map((micro) => Math.fround(micro / 1e6))],
  ['decimals', fc.integer({ min: -3000, max: 3000 }).map((milli) => Number(`${milli}e-3`))],
  ['decimals of any size', fc.tuple(fc.maxSafeInteger(), fc.nat(12)).map(([n, places]) => Number(`${n}e-${places}`))],
])('%s come back exactly, among missing and out-of-range readings', (_name, value) => {
  const mixed = fc.oneof({ weight: 20, arbitrary: value }, { weight: 1, arbitrary: odd });
  fc.assert(fc.property(fc.oneof(fc.array(value, length), fc.array(mixed, length)), (all) => void expectBack(all)));
});

test('a packed form that is as long as plain float32 is not taken for it', () => {
  // 1 + 4 + 3 × (1 + 4 × 31) = 380 bytes, for 95 values.
  expect(expectBack(Array.from({ length: 95 }, (_, index) => (index % 2 ? 600_000_001 : 1)))).toBe(8 * 95);
});

test.each(Object.values(FROM_CELSIUS))('three decimals in $unit take about a byte each', (conversion) => {
  const written = thousand((index) => (index % 300 === 7 ? NaN : Number((70 + Math.sin(index) / 20).toFixed(3))));
  expect(expectBack(written.map((value) => convertBack(value, conversion)))).toBeLessThan(1100);
});

test('a constant or wholly missing channel takes next to nothing', () => {
  for (const value of [NaN, Infinity, -Infinity, Math.fround(21.3)])
    expect(expectBack(thousand(() => value))).toBeLessThan(80);
});

test('times come back exactly, whatever their steps', () => {
  const step = fc.oneof(fc.integer({ min: 998, max: 1002 }), fc.constantFrom(1, 2 ** 31 - 1));
  const steps = fc.oneof(fc.array(step, { maxLength: 100 }), fc.array(fc.integer({ min: 1, max: 5e9 })));
  const property = fc.property(fc.integer({ min: -1e6, max: 2e12 }), steps, (first, gaps) => {
    const times = [first];
    for (const gap of gaps) times.push(times.at(-1)! + gap);
    const chunk = { first_scan: 0, scans: times.length, first_time: first, last_time: times.at(-1)! };
    expect([...decodeTimes({ ...chunk, steps: encodeSteps(new Float64Array(times)) })]).toEqual(times);
  });
  fc.assert(property);
});
