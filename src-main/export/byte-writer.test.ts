import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collectBytes, Fragment } from './byte-writer';
import { RoundedRows } from './rounded-rows';

const fixed = (value: number, decimals: number, mark = '.') =>
  collectBytes((out) => out.fixed(value, decimals, mark.charCodeAt(0))).toString();
function rowOf(cells: [value: number, decimals: number][], scale = 1, offset = 0) {
  const rows = new RoundedRows(cells.map(([, decimals]) => ({ scale, offset, decimals })));
  rows.load(cells.map(([value]) => Float64Array.of(value)));
  return rows;
}

test('the digits are those of toFixed, but for the sign of a zero', () => {
  const values = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.float({ min: -2000, max: 2000, noNaN: true }),
    fc.integer().map((count) => Math.fround(count / 1e6)),
    // Ties, exact in binary and not, and the edge of the fast path.
    fc.integer({ min: -1e6, max: 1e6 }).map((count) => count / 1024),
    fc.tuple(fc.integer(), fc.integer({ min: 1, max: 10 })).map(([count, place]) => (count * 10 + 5) / 10 ** place),
    fc.double({ min: 1.99e9, max: 2.2e9, noNaN: true }),
  );
  const cases = fc.array(fc.tuple(values, fc.integer({ min: 0, max: 9 })), { minLength: 200, maxLength: 200 });
  fc.assert(
    fc.property(cases, (all) => {
      const written = collectBytes((out) =>
        all.forEach(([value, places]) => (out.fixed(value, places, 46), out.byte(32))),
      );
      const expected = all.map(([value, places]) => `${value.toFixed(places).replace(/^-(?=[0.]+$)/, '')} `);
      expect(written.toString()).toBe(expected.join(''));
      const row = collectBytes((out) => out.cells(rowOf(all), 0, 32, 46));
      expect(`${row.toString().slice(1)} `).toBe(expected.join(''));
    }),
    { numRuns: 150 },
  );
});

test.each([
  [9.9996, 3, '.', '10.000'],
  [-0.0004, 3, '.', '0.000'],
  [1.005, 2, ',', '1,00'],
  [-21.5, 1, ',', '-21,5'],
  [2.5, 0, '.', '3'],
])('%d to %d decimals with "%s" is %s', (value, decimals, mark, text) => {
  expect(fixed(value, decimals, mark)).toBe(text);
});

test('nothing is lost or changed where the buffer fills', () => {
  const columns = rowOf([[-5.5, 1]], 2, 1);
  const fragment = new Fragment(' °C;');
  const long = 'ü'.repeat(200_000);
  const counts = Array.from({ length: 60_000 }, (_, count) => count);
  const written = collectBytes((out) => {
    for (const count of counts) {
      out.padded(count, 6);
      out.cells(columns, 0, 32, 44);
      out.fragment(fragment);
      out.text(count === 777 ? long : '€');
    }
  });
  const expected = counts.map((count) => `${String(count).padStart(6, '0')} -10,0 °C;${count === 777 ? long : '€'}`);
  expect(written.equals(Buffer.from(expected.join('')))).toBe(true);
});

test('milliseconds come out as seconds, whatever their size or sign', () => {
  const all = [0, 7, 999, 1000, 61_005, 31_536_000_123, 2 ** 31 * 1000 + 1, 8e15, -1500, 2.25];
  const written = collectBytes((out) => all.forEach((ms) => (out.seconds(ms, 46), out.byte(32))));
  expect(written.toString()).toBe(all.map((ms) => `${(ms / 1000).toFixed(3)} `).join(''));
});
