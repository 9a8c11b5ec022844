import assert from 'node:assert/strict';
import type { RunEvent } from '../../src-shared/run/model';

/**
 * Checks input 1 of the stand-in, whose scan n reads 100 + n / 4: every scan is there, and the count starts again only
 * at the end of one of these gaps.
 */
export function expectUnbrokenStreams({ times, values }: { times: number[]; values: number[] }, gaps: RunEvent[]) {
  assert.ok(values.length > 2);
  const restarts = times.flatMap((time, index) =>
    index > 0 && values[index] !== values[index - 1]! + 0.25 ? [[times[index - 1], time, values[index]]] : [],
  );
  assert.deepEqual(
    restarts,
    gaps.map(({ time, end }) => [time, end, 100]),
  );
}
