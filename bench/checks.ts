import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Check } from '../src-shared/checks/model';
import { CLI, formatMs, median, timeProgram, type Benchmark, type Row } from './benchmark';
import { daysOf, recordingOf } from './data';

const RUNS = 3;
const TARGET_MS = 2000;
/** Allows for when the garbage collector happens to run. */
const CONSTANT = 1.25;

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

interface Cost {
  ms: number;
  cpuMs: number;
  megabytes: number;
}

/** The whole command, from its start, with every check on all nine channels. */
async function measure(days: number, checks: Check[], scratch: string, runs: number = RUNS): Promise<Cost> {
  const [file, probe, usage] = [join(scratch, 'checks.json'), join(scratch, 'probe.cjs'), join(scratch, 'usage')];
  writeFileSync(file, JSON.stringify({ version: 1, checks: checks.map((check) => ({ ...check, channels })) }));
  const report = `require('fs').writeFileSync(${JSON.stringify(usage)}, JSON.stringify(process.resourceUsage()))`;
  writeFileSync(probe, `process.on('exit', () => ${report});`);
  const args = ['--require', probe, CLI, 'check', await recordingOf(days), '--checks', file];
  const costs: Cost[] = [];
  for (let run = 0; run < runs; run++) {
    const ms = await timeProgram(process.execPath, args);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(usage, 'utf8')) as NodeJS.ResourceUsage;
    costs.push({ ms, cpuMs: (userCPUTime + systemCPUTime) / 1000, megabytes: Math.round(maxRSS / 1024) });
  }
  const middle = (part: keyof Cost): number => median(costs.map((cost) => cost[part]));
  return { ms: middle('ms'), cpuMs: middle('cpuMs'), megabytes: middle('megabytes') };
}

export const checking: Benchmark = async (context) => {
  const days = daysOf(context);
  const every = [...USUAL, ...OTHERS];
  const usual = await measure(days, USUAL, context.scratch);
  const all = await measure(days, every, context.scratch);
  const long = await measure(10 * days, every, context.scratch, 1);
  const timed = (what: string, { ms, cpuMs }: Cost): Row => ({
    work: `Check ${days} days: ${what}`,
    ours: formatMs(ms),
    peer: 'none',
    result: `${formatMs(cpuMs)} of processor time`,
    target: `under ${formatMs(TARGET_MS)}`,
    met: ms < TARGET_MS,
  });
  return [
    timed('limit, steady state, excursions and MKT', usual),
    timed('all nine kinds', all),
    {
      work: `Those checks' peak memory, ${10 * days} days`,
      ours: `${long.megabytes} MB`,
      peer: `our own at ${days} days: ${all.megabytes} MB`,
      result: `${(long.megabytes / all.megabytes).toFixed(2)}×`,
      target: `constant (at most ${CONSTANT}×)`,
      met: long.megabytes <= CONSTANT * all.megabytes,
    },
  ];
};
