import { messageOf } from '../../../src-shared/basics/errors';
import { MINUTE, SECOND } from '../../../src-shared/time/duration';
import type { Clock } from '../../clock';
import type { AlarmChange } from '../change';
import { FinalFailure } from './failure';

const BURST = 5;
const MAX_WAITING = 100;
const NEWS_AFTER_MS = 60 * MINUTE;
const RETRY_MS = [5 * SECOND, 15 * SECOND, MINUTE, 5 * MINUTE];
const HURRIED_RETRY_MS = 10 * SECOND;

export interface OutboxOptions {
  clock: Clock;
  /** After a burst, one run in this time. */
  spacingMs: number;
  tries: number;
  run(changes: AlarmChange[], omitted: number): Promise<void>;
  /**
   * Called at the first failure of a series, on giving up, and on the success that follows a failure. `kept` is a
   * failure of the last try before closing.
   */
  onOutcome(
    outcome: { state: 'retrying' | 'failed' | 'kept'; cause: string; exhausted: boolean } | { state: 'recovered' },
  ): void;
  /** A run is over, so `untold` may have changed. */
  onRun?(): void;
}

/** One action's queue. It runs the action in the background, one run at a time, with retries and a rate limit. */
export class Outbox {
  private waiting: AlarmChange[] = [];
  private omitted = 0;
  private sending: { changes: AlarmChange[]; omitted: number } | undefined;
  private readonly lastTrips = new Map<string, number>();
  private hasNews = false;
  /** When the runs so far will have been paid off, at one per `spacingMs`. */
  private paidAt = -Infinity;
  private failing = false;
  private pace: 'usual' | 'hurried' | 'closing' = 'usual';
  private pause = new AbortController();
  private working: Promise<void> | undefined;

  constructor(private readonly options: OutboxOptions) {}

  /** What is not known to have got through. */
  get untold(): { changes: AlarmChange[]; omitted: number } {
    const { changes = [], omitted = 0 } = this.sending ?? {};
    return { changes: [...changes, ...this.waiting], omitted: omitted + this.omitted };
  }

  add(change: AlarmChange): void {
    this.waiting.push(change);
    this.trim();
    if (change.state !== 'cleared') {
      const now = this.options.clock.monotonic();
      // A chattering alarm must not hold up the first word of another.
      if (now - (this.lastTrips.get(kindOf(change)) ?? -Infinity) > NEWS_AFTER_MS) {
        this.hasNews = true;
        this.pause.abort();
      }
      this.lastTrips.set(kindOf(change), now);
    }
    this.working ??= this.work();
  }

  /** Takes over what an earlier process could not tell. Its success is reported, as its failure was. */
  restore({ changes, omitted }: Outbox['untold']): void {
    this.failing = true;
    this.omitted += omitted;
    // They come first, whatever their times: the clock may have been set back since.
    const later = this.waiting.splice(0);
    for (const change of changes) this.add(change);
    this.waiting.push(...later);
    this.trim();
  }

  /** Forgets what has not been told yet. */
  discard(): void {
    this.waiting = [];
    this.omitted = 0;
    this.pause.abort();
  }

  /** Lifts the rate limit, and tries again soon after each failure. Resolves when nothing is left. */
  async hurry(): Promise<void> {
    this.pace = 'hurried';
    this.pause.abort();
    await this.working;
  }

  /** Gives what is waiting one last try, at once. */
  async close(): Promise<void> {
    this.pace = 'closing';
    this.pause.abort();
    await this.working;
  }

  private async work(): Promise<void> {
    const { clock, spacingMs } = this.options;
    // Lets the cycle that found the alarm finish first.
    await Promise.resolve();
    for (let failures = 0; this.waiting.length > 0;) {
      const delay = this.delayAfter(failures);
      this.pause = new AbortController();
      if (delay > 0) await clock.sleep(delay, this.pause.signal);
      if (this.waiting.length === 0) break;
      if (this.hasNews) failures = 0;
      else if (failures === 0) this.paidAt = Math.max(this.paidAt, clock.monotonic()) + spacingMs;
      this.hasNews = false;
      const outcome = await this.tryOnce(failures);
      this.options.onRun?.();
      if (outcome === 'kept') break;
      failures = outcome === 'retrying' ? failures + 1 : 0;
    }
    this.working = undefined;
  }

  private delayAfter(failures: number): number {
    const { clock, spacingMs } = this.options;
    if (this.hasNews || this.pace === 'closing') return 0;
    if (failures === 0) return this.pace === 'hurried' ? 0 : this.paidAt - (BURST - 1) * spacingMs - clock.monotonic();
    const usual = RETRY_MS[failures - 1] ?? RETRY_MS.at(-1)!;
    return this.pace === 'hurried' ? Math.min(usual, HURRIED_RETRY_MS) : usual;
  }

  private async tryOnce(failures: number): Promise<'told' | 'retrying' | 'failed' | 'kept'> {
    const { run, tries, onOutcome } = this.options;
    const { changes, omitted } = (this.sending = { changes: this.waiting, omitted: this.omitted });
    this.waiting = [];
    this.omitted = 0;
    try {
      await run(changes, omitted);
    } catch (error) {
      const exhausted = failures + 1 >= tries;
      const givingUp = exhausted || error instanceof FinalFailure;
      const state = givingUp ? 'failed' : this.pace === 'closing' ? 'kept' : 'retrying';
      this.sending = undefined;
      this.failing = true;
      if (!givingUp) {
        this.waiting.unshift(...changes);
        this.omitted += omitted;
        this.trim();
      }
      if (state !== 'retrying' || failures === 0) onOutcome({ state, cause: messageOf(error), exhausted });
      return state;
    }
    this.sending = undefined;
    if (this.failing) onOutcome({ state: 'recovered' });
    this.failing = false;
    return 'told';
  }

  /** Drops the oldest changes of alarms that have more waiting, so that every alarm is still heard of. */
  private trim(): void {
    const excess = this.waiting.length - MAX_WAITING;
    if (excess <= 0) return;
    const latest = new Map(this.waiting.map((change) => [kindOf(change), change]));
    const dropped = new Set(this.waiting.filter((change) => latest.get(kindOf(change)) !== change).slice(0, excess));
    this.waiting = this.waiting.filter((change) => !dropped.has(change));
    this.omitted += dropped.size;
  }
}

function kindOf({ alarm, state }: AlarmChange): string {
  return `${alarm} ${state}`;
}
