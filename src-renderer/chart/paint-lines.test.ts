import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { paintLines } from './paint-lines';

type Piece = { left: number; right: number; low: number; high: number };

class RecordedPath {
  readonly pieces: Piece[] = [];
  private at = [NaN, NaN];
  moveTo(x: number, y: number) {
    this.at = [x, y];
  }
  lineTo(x: number, y: number) {
    const [fromX, fromY] = this.at as [number, number];
    // In steps, so that a long slanting line does not count as all of its bounding box.
    for (let step = 0, steps = Math.ceil(x - fromX) || 1; step < steps; step++) {
      const [a, b] = [step, step + 1].map((part) => fromY + ((y - fromY) * part) / steps) as [number, number];
      const [left, right] = [step, step + 1].map((part) => fromX + ((x - fromX) * part) / steps) as [number, number];
      this.pieces.push({ left, right, low: Math.min(a, b), high: Math.max(a, b) });
    }
    this.moveTo(x, y);
  }
}
vi.stubGlobal('Path2D', RecordedPath);
vi.stubGlobal('devicePixelRatio', 1);

const SIZE = 400;

/** What is painted of columns two pixels wide, on a plot where a value is its own height and a time its own place. */
function paint(columns: { time: number; min: number; max: number; broken: boolean }[]): Piece[] {
  const pieces: Piece[] = [];
  const ignored = Object.fromEntries(
    ['save', 'restore', 'beginPath', 'rect', 'clip', 'setLineDash', 'translate'].map((name) => [name, () => {}]),
  );
  const context = {
    ...ignored,
    stroke: (path: RecordedPath) => pieces.push(...path.pieces),
    fillRect: (x: number, y: number, width: number, height: number) =>
      pieces.push({ left: x, right: x + width, low: y, high: y + height }),
  };
  const field = (pick: (column: (typeof columns)[number]) => number) => new Float64Array(columns.map(pick));
  const trace = {
    columnMs: 2,
    times: field(({ time }) => time),
    min: field(({ min }) => min),
    max: field(({ max }) => max),
    breaks: field(({ broken }) => Number(broken)),
  };
  const series = { intervalMs: 0.1, conversion: { unit: 'V', scale: 1, offset: 0 } };
  const frame = { range: { from: 0, to: SIZE }, lines: [{ series, trace }] };
  const box = { left: 0, top: 0, width: SIZE, height: SIZE };
  paintLines(context as any, frame as any, [{ label: 'V', min: 0, max: SIZE }], box, { thickness: 1.75 });
  return pieces.map((piece) => ({ ...piece, low: SIZE - piece.high, high: SIZE - piece.low }));
}

const column = fc.record({
  min: fc.oneof(fc.constant(50), fc.integer({ min: 20, max: 200 })),
  height: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 150 })),
  broken: fc.integer({ min: 0, max: 9 }).map((draw) => draw === 5),
});

test('the paint reaches every column’s extremes, is unbroken between readings, and crosses no gap', () => {
  fc.assert(
    fc.property(fc.array(column, { minLength: 1, maxLength: 60, size: 'max' }), (drawn) => {
      let time = 0;
      const columns = drawn.map(({ min, height, broken }) => ({
        time: (time += broken ? 12 : 2),
        min,
        max: min + height,
        broken,
      }));
      // The marks along the bottom edge are not the line.
      const pieces = paint(columns).filter(({ high }) => high > 10);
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
