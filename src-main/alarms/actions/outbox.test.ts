import { expect, test } from 'vitest';
import { ManualClock } from '../../testing/manual-clock';
import { testChange } from '../change';
import { Outbox } from './outbox';

function bench({ failures = 0, tries = 10 } = {}) {
  const clock = new ManualClock();
  const start = clock.monotonic();
  const runs: { second: number; alarms: string[]; omitted: number }[] = [];
  const outcomes: string[] = [];
  const outbox = new Outbox({
    clock,
    tries,
    spacingMs: 600_000,
    onOutcome: ({ state }) => outcomes.push(state),
    run: async (changes, omitted) => {
      runs.push({ second: (clock.monotonic() - start) / 1000, alarms: changes.map(({ alarm }) => alarm), omitted });
      if (runs.length <= failures) throw new Error('down');
    },
  });
  const trip = (alarm: string) => outbox.add({ ...testChange(0), alarm, state: 'active' });
  return { clock, outbox, runs, outcomes, trip };
}

test('retries ever more slowly, and reports the first failure and the recovery', async () => {
  const { clock, runs, outcomes, trip } = bench({ failures: 5 });
  trip('a');
  await clock.advance(3_600_000);
  expect(runs.map(({ second }) => second)).toEqual([0, 5, 20, 80, 380, 680]);
  expect(outcomes).toEqual(['retrying', 'recovered']);
});

test('gives up, and says so', async () => {
  const { clock, runs, outcomes, trip } = bench({ failures: 99, tries: 3 });
  trip('a');
  await clock.advance(3_600_000);
  expect([runs.length, outcomes]).toEqual([3, ['retrying', 'failed']]);
});

test('an alarm that chatters for an hour is told of a dozen times, with every trip counted', async () => {
  const { clock, runs, trip } = bench();
  for (let count = 0; count < 1800; count++) {
    trip('a');
    await clock.advance(2000);
  }
  await clock.advance(600_000);
  expect(runs.length).toBeLessThanOrEqual(12);
  expect(runs.reduce((sum, { alarms, omitted }) => sum + alarms.length + omitted, 0)).toBe(1800);
});

test('a chattering alarm does not hold up another, and closing sends what waits', async () => {
  const { clock, outbox, runs, trip } = bench();
  for (let count = 0; count < 20; count++) {
    trip('a');
    await clock.advance(1000);
  }
  trip('b');
  await clock.advance(1000);
  expect(runs.at(-1)).toMatchObject({ second: 20, alarms: expect.arrayContaining(['b']) });
  trip('b');
  await clock.advance(1000);
  await outbox.close();
  expect(runs.at(-1)).toMatchObject({ second: 22, alarms: ['b'] });
});
