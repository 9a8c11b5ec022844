import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withIcePoint } from '../../src-shared/calculations/ice-point';
import type { Batch } from '../../src-shared/run/readings';
import type { StreamInfo } from '../../src-shared/run/model';
import type { Adjustment, Point, Processing } from '../../src-shared/calculations/schema';
import { batchOf, streamOf } from '../testing/recordings';
import { createDeriver } from './deriver';

const seconds = (values: unknown[]) => values.map((_, index) => index * 1000);
const near = (values: number[]) => values.map((value) => (Number.isFinite(value) ? expect.closeTo(value, 3) : value));

function adjusted(adjustment: Adjustment, readings: number[], times = seconds(readings)) {
  const stream: StreamInfo = streamOf('unit', ['In']);
  Object.assign(stream.channels[0]!, { unit: 'mV', quantity: 'other' });
  const deriver = createDeriver({ processing: { channels: { In: adjustment } } }, [stream]);
  const [batch] = deriver.derive([batchOf('unit', times, readings)], times.at(-1)!);
  return { values: [...batch!.columns[0]!], channel: deriver.streams[0]!.channels[0]! };
}

const points = (...flat: number[]) => flat.flatMap((x, at): Point[] => (at % 2 ? [] : [[x, flat[at + 1]!]]));

describe('calibration', () => {
  it('adds an offset, and leaves missing and over-range readings so', () => {
    const { values, channel } = adjusted({ calibration: { kind: 'offset', offset: -0.5 } }, [1, NaN, Infinity]);
    expect(values).toEqual([0.5, NaN, Infinity]);
    expect(channel).toMatchObject({ name: 'In', replaces: 'In', derivation: 'Offset -0.5 mV' });
  });

  it('goes on in a straight line beyond two points', () => {
    const calibration = { kind: 'two-point', points: points(1, 0, 99, 100) } as const;
    expect(adjusted({ calibration }, [1, 50, 99, 197]).values).toEqual(near([0, 50, 100, 200]));
  });

  it("holds a table's last correction beyond it, in whatever order it was typed", () => {
    const calibration = { kind: 'table', points: points(100, 102, 0, 1, 50, 50) } as const;
    expect(adjusted({ calibration }, [-20, 25, 50, 75, 500]).values).toEqual(near([-19, 25.5, 50, 76, 502]));
  });

  it('takes an ice point without losing other points', () => {
    expect(withIcePoint(undefined, 0.4)).toEqual({ kind: 'offset', offset: -0.4 });
    const two = { kind: 'two-point', points: points(99, 100, 21, 20) } as const;
    expect(withIcePoint(two, 0.4)).toEqual({ ...two, points: points(99, 100, 0.4, 0) });
    const table = withIcePoint(withIcePoint({ ...two, kind: 'table' }, 0.9), 0.4);
    expect(table).toEqual({ kind: 'table', points: points(0.4, 0, 99, 100, 21, 20) });
  });
});

describe('scaling', () => {
  it.each([
    ['50mV', 50, 50, 'mV'],
    ['500mV', 49.505, 500, 'mV'],
    ['5V', 49.505, 5, 'V'],
    ['4-20mA', 47.412, 20, 'mA'],
  ] as const)("gives the terminal board's %s range its full scale", (range, millivolts, signal, unit) => {
    const { values, channel } = adjusted({ board: { range } }, [millivolts]);
    expect(values[0]).toBeCloseTo(signal, 2);
    expect(channel.unit).toBe(unit);
  });

  it('gives no reading for a broken loop', () => {
    const scaling = { kind: 'linear', unit: 'bar', points: points(4, 0, 20, 16) } as const;
    const { values } = adjusted({ board: { range: '4-20mA', mvPerMa: 2.375 }, scaling }, [9.5, 47.5, 9.025, 8.3, 0]);
    expect(values).toEqual(near([0, 16, -0.2, NaN, NaN]));
  });

  it('is out of range beyond a table, on the side that the table slopes to', () => {
    const scaling = { kind: 'table', unit: 'l', points: points(0, 100, 10, 50, 20, 40) } as const;
    expect(adjusted({ scaling }, [-0.1, 5, 15, 25]).values).toEqual(near([100.5, 75, 45, -Infinity]));
  });

  it('keeps the decimals of a large value', () => {
    const scaling = { kind: 'formula', unit: 'Pa', expression: '101325 + [x]^2' } as const;
    expect(adjusted({ scaling }, [0.1]).values[0]).toBeCloseTo(101325.01, 6);
  });
});

describe('a filter', () => {
  it('takes the median or the mean of the latest readings', () => {
    expect(adjusted({ filter: { kind: 'median', readings: 3 } }, [1, 3, 90, 2, 4]).values).toEqual([1, 2, 3, 3, 4]);
    expect(adjusted({ filter: { kind: 'mean', readings: 2 } }, [1, 3, 9]).values).toEqual([1, 2, 6]);
  });

  it('neither fills a break nor reaches across it', () => {
    const filter = { kind: 'mean', readings: 5 } as const;
    expect(adjusted({ filter }, [1, NaN, 5, 9], [0, 1000, 2000, 60_000]).values).toEqual([1, NaN, 5, 9]);
  });
});

describe('formulas across units', () => {
  const streams = [streamOf('a', ['A']), streamOf('b', ['B']), streamOf('c', ['C'])];
  const processing: Processing = {
    channels: { B: { calibration: { kind: 'offset', offset: 0.5 } } },
    formulas: [
      { name: 'All', expression: '[A] + [Pair]' },
      { name: 'Pair', expression: '[B] + [C]' },
      { name: 'Own', expression: '[A] * 2' },
    ],
  };

  /** Each unit's nth scan reads n. A scan is delivered `delay` after its time. */
  function run(phases: number[], { delay = 0, lost = (_unit: number, _scan: number): boolean => false } = {}) {
    const deriver = createDeriver({ processing }, streams);
    const results: Record<string, { time: number; value: number; at: number }[]> = { All: [], Pair: [], Own: [] };
    const take = (batches: Batch[], at: number) => {
      for (const { stream, times, columns } of batches) {
        const { name } = deriver.streams.find(({ key }) => key === stream)!.channels[0]!;
        times.forEach((time, row) => results[name]?.push({ time, value: columns[0]![row]!, at }));
      }
    };
    for (let now = 0; now < 22_000; now += 100) {
      const raw = phases.flatMap((phase, unit) => {
        const scan = (now - phase - (unit === 1 ? delay : 0)) / 1000;
        if (!Number.isInteger(scan) || scan < 0 || scan >= 20 || lost(unit, scan)) return [];
        return [batchOf(streams[unit]!.key, [phase + scan * 1000], [scan])];
      });
      take(deriver.derive(raw, now), now);
    }
    take(deriver.flush(), Infinity);
    return results;
  }

  it('use the nearest scan, whatever the phases and however late it is delivered', () => {
    const tenths = (most: number) => fc.integer({ min: 0, max: most }).map((count) => count * 100);
    fc.assert(
      fc.property(tenths(9), tenths(9), tenths(9), tenths(20), (a, b, c, delay) => {
        const shift = (from: number, to: number) => Math.ceil((from - to - 500) / 1000);
        const { All } = run([a, b, c], { delay });
        expect(All!.map(({ time }) => time)).toEqual(seconds(All!).map((time) => time + a));
        expect(All).toHaveLength(20);
        for (let scan = 2; scan < 18; scan++) {
          const ofB = scan + shift(a, b);
          expect(All![scan]!.value).toBe(scan + ofB + 0.5 + ofB + shift(b, c));
        }
      }),
      { numRuns: 60 },
    );
  });

  it('are missing while a unit is lost, and hold up nothing else', () => {
    const { All, Own } = run([0, 200, 300], { lost: (unit, scan) => unit === 2 && scan >= 5 && scan < 15 });
    expect(All!.map(({ value }) => Number.isNaN(value))).toEqual(All!.map((_, scan) => scan >= 5 && scan < 15));
    expect(Math.max(...All!.map(({ time, at }) => at - time))).toBeLessThan(5000);
    expect(Own!.map(({ time, at }) => at - time)).toEqual(Array.from({ length: 20 }, () => 0));
  });
});
