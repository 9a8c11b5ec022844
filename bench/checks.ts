import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Check } from '../src-shared/checks/model';
import { CLI, formatMs, median, timeProgram, type Benchmark, type Row } from './benchmark';
import { daysOf, recordingOf } from './data';

const RUNS = 3;
const TARGET_MS = 2000;

const channels = ['Cold junction', ...Array.from({ length: 8 }, (_, index) => `Channel ${index + 1}`)];

// The limits are wide enough to pass, and the levels lie among the readings.
const USUAL: Check[] = [
  { kind: 'limit', min: -200, max: 1000 },
  { kind: 'steady', change: 1000, window: '1h' },
  { kind: 'excursions', low: 2, high: 100, total: '999d' },
  { kind: 'mkt', max: 1000 },
];
const OTHERS: Check[] = [
  { kind: 'hold', low: -200, high: 1000, atLeast: '1h' },
  { kind: 'uniformity', spread: 1000 },
  { kind: 'time-above', level: 100, atMost: '999d' },
  { kind: 'slope', rising: 1000, falling: 1000, per: 's', window: '10s' },
  { kind: 'lethality', reference: -100, z: 100, atLeast: '1min' },
];

/** The whole command, from its start, with every check on all nine channels. */
export const checking: Benchmark = async (context) => {
  const days = daysOf(context);
  const path = await recordingOf(days);
  const file = join(context.scratch, 'checks.json');
  const rows: Row[] = [];
  for (const [what, checks] of [
    ['limit, steady state, excursions and MKT', USUAL],
    ['all nine kinds', [...USUAL, ...OTHERS]],
  ] as const) {
    writeFileSync(file, JSON.stringify({ version: 1, checks: checks.map((check) => ({ ...check, channels })) }));
    const times: number[] = [];
    // Too small a heap to hold the readings, or anything for each of them.
    const args = ['--max-old-space-size=32', CLI, 'check', path, '--checks', file];
    for (let run = 0; run < RUNS; run++) times.push(await timeProgram(process.execPath, args));
    const ms = median(times);
    rows.push({
      work: `Check ${days} days: ${what}`,
      ours: formatMs(ms),
      peer: 'none',
      result: '',
      target: `under ${formatMs(TARGET_MS)}`,
      met: ms < TARGET_MS,
    });
  }
  return rows;
};
