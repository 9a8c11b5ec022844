import { MINUTE, SECOND } from '../../../src-shared/time/duration';
import { messageOf } from '../../../src-shared/basics/errors';
import type { Clock } from '../../clock';
import type { AlarmChange } from '../change';
import { FinalFailure } from './failure';

const BURST = 5;
const MAX_WAITING = 100;
const NEWS_AFTER_MS = 60 * MINUTE;
const RETRY_MS = [5 * SECOND, 15 * SECOND, MINUTE, 5 * MINUTE];

export interface OutboxOptions {
  clock: Clock;
  /** After a burst, one run in this time. */
  spacingMs: number;
  tries: number;
  run(changes: AlarmChange[], omitted: number): Promise<void>;
  /** Called at the first failure of a series, on giving up, and on the success that follows a failure. */
  onOutcome(outcome: { state: 'retrying' | 'failed'; cause: string } | { state: 'recovered' }): void;
}

/** One action's queue. It runs the action in the background, one run at a time, with retries and a rate limit. */
export class Outbox {
  private waiting: AlarmChange[] = [];
  private omitted = 0;
  private readonly lastTrips = new Map<string, number>();
  private hasNews = false;
  /** When the runs so far will have been paid off, at one per `spacingMs`. */
  private paidAt = -Infinity;
  private failing = false;
  private closing = false;
  private pause = new AbortController();
  private working: Promise<void> | undefined;

  constructor(private readonly options: OutboxOptions) {}

  add(change: AlarmChange): void {
    this.waiting.push(change);
    this.trim();
    if (change.state === 'active') {
      const now = this.options.clock.monotonic();
      // A chattering alarm must not hold up the first word of another.
      if (now - (this.lastTrips.get(change.alarm) ?? -Infinity) > NEWS_AFTER_MS) {
        this.hasNews = true;
        this.pause.abort();
      }
      this.lastTrips.set(change.alarm, now);
    }
    this.working ??= this.work();
  }

  /** Forgets what has not been told yet. */
  discard(): void {
    this.waiting = [];
    this.omitted = 0;
    this.pause.abort();
  }

  /** Gives what is waiting one last try, at once. */
  async close(): Promise<void> {
    this.closing = true;
    this.pause.abort();
    await this.working;
  }

  private async work(): Promise<void> {
    const { clock, spacingMs, tries, onOutcome } = this.options;
    // Lets the cycle that found the alarm finish first.
    await Promise.resolve();
    let failures = 0;
    while (this.waiting.length > 0) {
      const delay =
        failures > 0
          ? (RETRY_MS[failures - 1] ?? RETRY_MS.at(-1)!)
          : this.paidAt - (BURST - 1) * spacingMs - clock.monotonic();
      this.pause = new AbortController();
      if (delay > 0 && !this.hasNews && !this.closing) await clock.sleep(delay, this.pause.signal);
      if (this.waiting.length === 0) break;
      if (this.hasNews) failures = 0;
      else if (failures === 0) this.paidAt = Math.max(this.paidAt, clock.monotonic()) + spacingMs;
      this.hasNews = false;

      const { waiting, omitted } = this;
      this.waiting = [];
      this.omitted = 0;
      try {
        await this.options.run(waiting, omitted);
        if (this.failing) onOutcome({ state: 'recovered' });
        this.failing = false;
        failures = 0;
      } catch (error) {
        const givingUp = ++failures >= tries || this.closing || error instanceof FinalFailure;
        if (givingUp || failures === 1) onOutcome({ state: givingUp ? 'failed' : 'retrying', cause: messageOf(error) });
        this.failing = true;
        if (givingUp) failures = 0;
        else {
          this.waiting.unshift(...waiting);
          this.omitted += omitted;
          this.trim();
        }
      }
    }
    this.working = undefined;
  }

  /** Drops the oldest changes of alarms that have more waiting, so that every alarm is still heard of. */
  private trim(): void {
    const excess = this.waiting.length - MAX_WAITING;
    if (excess <= 0) return;
    const kindOf = ({ alarm, state }: AlarmChange): string => `${alarm} ${state}`;
    const latest = new Map(this.waiting.map((change) => [kindOf(change), change]));
    const dropped = new Set(this.waiting.filter((change) => latest.get(kindOf(change)) !== change).slice(0, excess));
    this.waiting = this.waiting.filter((change) => !dropped.has(change));
    this.omitted += dropped.size;
  }
}
