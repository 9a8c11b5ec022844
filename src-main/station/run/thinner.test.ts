import { expect, test } from 'vitest';
import { Thinner, type Grid } from './thinner';

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])(
  'a unit that comes %i s late is on the grid from its first row',
  (late) => {
    const grid: Grid = { intervalMs: 6000, streamIntervalMs: 2000, span: null, steady: (time) => time };
    const scans = (first: number) => {
      const times = Float64Array.from({ length: 12 }, (_, row) => first + 2000 * row);
      return { stream: 'unit', times, columns: [new Float32Array(times.length)] };
    };
    new Thinner(grid, 'last').add(scans(0));
    for (const time of new Thinner(grid, 'last').add(scans(late * 1000)).times) {
      const due = Math.round(time / 6000) * 6000;
      expect(Math.abs(time - due)).toBeLessThanOrEqual(due === 0 ? 2500 : 1500);
    }
  },
);
