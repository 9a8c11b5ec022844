import { uptime } from 'node:os';

/** The computer's clocks, in milliseconds. Tests and the simulator can supply their own. */
export interface Clock {
  /** Never steps. On some systems it stands still during sleep. */
  monotonic(): number;
  /** Whether it does not: then all that shows of sleep is that the program has stood still. */
  readonly runsOnInSleep?: boolean;
  /** UTC, as the user or a time server has set it. */
  wall(): number;
  /** Time since boot, sleep included. Coarse. */
  uptime(): number;
  /** Resolves after `ms`, or as soon as the signal aborts. */
  sleep(ms: number, signal?: AbortSignal): Promise<void>;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  monotonic: () => performance.now(),
  runsOnInSleep: process.platform === 'win32' || process.platform === 'darwin',
  wall: () => Date.now(),
  uptime: () => uptime() * 1000,
  sleep: (ms, signal) =>
    new Promise((resolve) => {
      if (signal?.aborted) return resolve();
      let timer: NodeJS.Timeout;
      const wake = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const wait = (left: number): void => {
        const step = Math.min(left, LONGEST_TIMER_MS);
        timer = setTimeout(left > step ? () => wait(left - step) : wake, step);
      };
      signal?.addEventListener('abort', wake);
      wait(ms);
    }),
};

/** Waits for the work, but no longer than `ms`. Returns whether it is over. Its failure is for its owner to handle. */
export async function within(clock: Clock, ms: number, work: Promise<unknown>): Promise<boolean> {
  const over = new AbortController();
  // With a reason, since the default one is an exception that is slow to make.
  const end = (): void => over.abort('over');
  void work.then(end, end);
  await clock.sleep(ms, over.signal);
  return over.signal.aborted;
}
