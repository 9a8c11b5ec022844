import { setImmediate } from 'node:timers/promises';
import type { Clock } from '../clock';

/** A clock that moves only when told to. */
export class ManualClock implements Clock {
  /** As on Windows and macOS, where `freeze` is then all that sleep does. */
  runsOnInSleep = false;
  private now = 5000;
  private wallOffset: number;
  private slept = 0;
  private sleepers: { at: number; wake(): void }[] = [];

  constructor(wall = Date.UTC(2026, 0, 5, 8)) {
    this.wallOffset = wall - this.now;
  }

  monotonic = () => this.now;
  wall = () => Math.floor(this.now + this.wallOffset + this.slept);
  uptime = () => this.now + this.slept;

  sleep(ms: number, signal?: AbortSignal) {
    return new Promise<void>((resolve) => {
      if (signal?.aborted) return resolve();
      const sleeper = {
        at: this.now + ms,
        wake: () => {
          this.sleepers = this.sleepers.filter((other) => other !== sleeper);
          signal?.removeEventListener('abort', sleeper.wake);
          resolve();
        },
      };
      signal?.addEventListener('abort', sleeper.wake);
      this.sleepers.push(sleeper);
    });
  }

  /** The same clock for one program, whose sleepers never wake once it has been halted. */
  branch() {
    let halted = false;
    const { monotonic, wall, uptime } = this;
    const sleep = (ms: number, signal?: AbortSignal) =>
      new Promise<void>((resolve) => void this.sleep(ms, signal).then(() => halted || resolve()));
    const runsOn = () => this.runsOnInSleep;
    return {
      monotonic,
      wall,
      uptime,
      sleep,
      get runsOnInSleep() {
        return runsOn();
      },
      halt: () => void (halted = true),
    };
  }

  /** Lets time pass, waking each sleeper at its moment. */
  async advance(ms: number) {
    const end = this.now + ms;
    for (;;) {
      await setImmediate();
      const next = this.sleepers.reduce((first, other) => (other.at < first.at ? other : first), this.sleepers[0]!);
      if (!next || next.at > end) break;
      this.now = Math.max(this.now, next.at);
      next.wake();
    }
    this.now = end;
  }

  /** Lets time pass until the work is done. */
  async drive<Result>(work: Promise<Result>) {
    let settled = false;
    void Promise.allSettled([work]).then(() => (settled = true));
    await setImmediate();
    while (!settled) await this.advance(10);
    return work;
  }

  /** Time passes while the program is held up. */
  freeze(ms: number) {
    this.now += ms;
  }

  /** Someone sets the computer's clock. */
  step(ms: number) {
    this.wallOffset += ms;
  }

  /** The computer sleeps, and its monotonic clock stands still, as on Linux. */
  suspend(ms: number) {
    this.slept += ms;
  }
}
