import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shapeOf } from './trace-shape';

type Column = { time: number; min: number; max: number; broken: boolean };
type Piece = { left: number; right: number; low: number; high: number };

/** In steps, so that a long slanting line does not count as all of its bounding box. */
function piecesOf(stroke: number[]): Piece[] {
  const pieces = [];
  for (let index = 2; index < stroke.length; index += 2) {
    const [fromX, fromY, x, y] = stroke.slice(index - 2, index + 2) as [number, number, number, number];
    for (let step = 0, steps = Math.ceil(x - fromX) || 1; step < steps; step++) {
      const [a, b] = [step, step + 1].map((part) => -(fromY + ((y - fromY) * part) / steps)) as [number, number];
      const [left, right] = [step, step + 1].map((part) => fromX + ((x - fromX) * part) / steps) as [number, number];
      pieces.push({ left, right, low: Math.min(a, b), high: Math.max(a, b) });
    }
  }
  return pieces;
}

/** What is drawn of columns two pixels wide, on a plot where a value is its own height and a time its own place. */
function draw(columns: Column[], dashed: boolean) {
  const field = (pick: (column: Column) => number) => new Float64Array(columns.map(pick));
  const trace = {
    channel: 'a',
    columnMs: 2,
    times: field(({ time }) => time),
    min: field(({ min }) => min),
    max: field(({ max }) => max),
    breaks: new Uint8Array(columns.map(({ broken }) => Number(broken))),
  };
  const shape = shapeOf(trace, { x: (time) => time, y: (value) => -value, thickness: 1.75, dotted: false, dashed });
  const bars = shape.bars.map(({ left, right, top, bottom }) => ({ left, right, low: -bottom, high: -top }));
  return { bars, all: [...bars, ...shape.strokes.flatMap(piecesOf)] };
}

const column = fc.record({
  min: fc.oneof(fc.constant(50), fc.integer({ min: 20, max: 200 })),
  height: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 150 })),
  broken: fc.integer({ min: 0, max: 9 }).map((lot) => lot === 5),
});

test('a shape reaches every column’s extremes, is unbroken between readings, and crosses no gap', () => {
  fc.assert(
    fc.property(fc.array(column, { minLength: 1, maxLength: 60, size: 'max' }), fc.boolean(), (drawn, dashed) => {
      let time = 0;
      const columns = drawn.map(({ min, height, broken }) => ({
        time: (time += broken ? 12 : 2),
        min,
        max: min + height,
        broken,
      }));
      const pieces = draw(columns, dashed).all;
      const across = (x: number, reach: number) =>
        pieces.filter(({ left, right }) => left <= x + reach && right >= x - reach);
      columns.forEach(({ time: x, min, max, broken }, index) => {
        for (const value of [min, max])
          expect(across(x, 3).some(({ low, high }) => low <= value + 1.5 && high >= value - 1.5)).toBe(true);
        if (index > 0) expect(across(broken ? x - 6 : x - 1, 0).length > 0).toBe(!broken);
      });
    }),
    { numRuns: 300 },
  );
});

test('a spike on a dashed line is solid up to its tip', () => {
  const columns = [5, 5, 90, 5, 5].map((max, index) => ({ time: 10 + 2 * index, min: 5, max, broken: false }));
  expect(draw(columns, true).bars).toEqual([{ left: 13, right: 16, low: 4, high: 91 }]);
});
