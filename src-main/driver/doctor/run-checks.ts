import { messageOf, Tc08Error } from '../../../src-shared/basics/errors';
import type { Driver } from '../driver';
import type { Unit } from '../unit';
import { UNIT_CHECKS, type Finding } from './unit-checks';

const QUICK_REOPENINGS = 3;
const FULL_REOPENINGS = 100;

export interface CheckResult {
  assumption: string;
  verdict: 'held' | 'differs' | 'not run';
  seen: string;
}

export interface CheckOptions {
  /** Includes the checks that take minutes. */
  full?: boolean;
  onCheck?: (assumption: string) => void;
}

export function resultOf(assumption: string, { held, seen }: Finding): CheckResult {
  return { assumption, verdict: held ? 'held' : 'differs', seen };
}

async function reopen(driver: Driver, times: number): Promise<Finding> {
  const slowest = { open: 0, run: 0, stop: 0, close: 0 };
  const timed = async <Result>(step: keyof typeof slowest, work: () => Promise<Result>): Promise<Result> => {
    const start = driver.clock.monotonic();
    const result = await work();
    slowest[step] = Math.max(slowest[step], Math.round(driver.clock.monotonic() - start));
    return result;
  };
  for (let time = 1; time <= times; time++) {
    const unit = await timed('open', () => driver.openUnit());
    if (!unit) throw new Tc08Error('no-unit', `Opening number ${time} found no unit.`);
    await unit.configure({ mainsHz: 50, channels: { 1: 'K' } });
    await timed('run', () => unit.start(200));
    await timed('stop', () => unit.stop());
    await timed('close', () => unit.close());
  }
  const seen = Object.entries(slowest).map(([step, ms]) => `${step} ${ms} ms`);
  return { held: true, seen: `slowest: ${seen.join(', ')}` };
}

/** Runs the checks that need no hands, and closes the unit. The driver's other units must stay open meanwhile. */
export async function runChecks(driver: Driver, unit: Unit, { full, onCheck }: CheckOptions): Promise<CheckResult[]> {
  const attempt = async (assumption: string, check: () => Promise<Finding>): Promise<CheckResult> => {
    if (driver.ended) return { assumption, verdict: 'not run', seen: 'the driver had crashed or hung' };
    onCheck?.(assumption);
    return resultOf(assumption, await check().catch((error: unknown) => ({ held: false, seen: messageOf(error) })));
  };

  const results: CheckResult[] = [];
  for (const { assumption, slow, run } of UNIT_CHECKS) {
    const check = async (): Promise<Finding> => {
      await unit.link.call('stop');
      return run(unit, driver.clock);
    };
    results.push(
      slow && !full
        ? { assumption, verdict: 'not run', seen: 'run tc08 doctor --full' }
        : await attempt(assumption, check),
    );
  }
  const times = full ? FULL_REOPENINGS : QUICK_REOPENINGS;
  const reopening = await attempt(`The unit opens, runs, stops and closes ${times} times`, async () => {
    await unit.link.call('stop');
    await unit.close();
    return reopen(driver, times);
  });
  return [...results, reopening];
}
