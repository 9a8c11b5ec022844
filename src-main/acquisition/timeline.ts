import { clamp } from '../../src-shared/basics/numbers';
import { NO_JUMPS, steadyTime, type Jumps, type Steady } from '../../src-shared/time/steady-time';
import type { Clock } from '../clock';

const STEP_MS = 500;
const DEADBAND_MS = 20;
const SLEW = 0.01;
const JUMPS_KEPT = 20;
const HALT_MS = 10_000;

export interface Disturbance {
  /** `halt` is sleep or a long hold-up, where the clocks cannot tell them apart. */
  kind: 'step' | 'sleep' | 'halt';
  /** Negative when the clock went back. */
  ms: number;
}

/**
 * Turns monotonic time into UTC that never goes back. It follows the computer's clock forwards. When that clock steps
 * back it carries straight on, and so stays ahead of it until a step forwards makes up the difference.
 */
export class Timeline {
  jumps: Jumps = NO_JUMPS;
  private base: number;
  private lead = 0;
  private last: { monotonic: number; uptime: number };

  constructor(private readonly clock: Clock) {
    this.last = { monotonic: clock.monotonic(), uptime: clock.uptime() };
    this.base = clock.wall() - clock.monotonic();
  }

  at(monotonic: number): number {
    return Math.round(monotonic + this.base);
  }

  now(): number {
    return this.at(this.clock.monotonic());
  }

  /** Durations are measured on this scale, so that setting the clock neither shortens nor lengthens them. */
  readonly steady: Steady = (time) => steadyTime(this.jumps, time);

  /** For a time that is given as the clock now stands. */
  toSteady(time: number): number {
    return time - this.jumps.totalMs;
  }

  fromSteady(steady: number): number {
    return steady + this.jumps.totalMs;
  }

  /** How far this line is ahead of the computer's clock. */
  get leadMs(): number {
    return Math.round(this.lead);
  }

  /** Goes back to the computer's clock. Whatever holds earlier times must let go of them. */
  realign(): void {
    if (this.lead === 0) return;
    this.jumps = { totalMs: this.jumps.totalMs - this.leadMs, recent: [] };
    this.base -= this.leadMs;
    this.lead = 0;
  }

  /** Moves ahead of the computer's clock if that is behind `time`. */
  advancePast(time: number): void {
    const behind = Math.max(0, time + 1 - this.now());
    this.jump(behind);
    this.lead += behind;
  }

  /** Compares the clocks. Call it before timing scans. */
  check(): Disturbance | null {
    const monotonic = this.clock.monotonic();
    const wall = this.clock.wall();
    const uptime = this.clock.uptime();
    // Being held up between the readings would look like a step.
    if (this.clock.monotonic() - monotonic > DEADBAND_MS) return null;

    const elapsed = monotonic - this.last.monotonic;
    const slept = uptime - this.last.uptime - elapsed;
    const error = wall + this.lead - (monotonic + this.base);
    const isHalt = this.clock.runsOnInSleep && elapsed > HALT_MS;
    this.last = { monotonic, uptime };

    if (Math.abs(error) < STEP_MS) {
      if (Math.abs(error) > DEADBAND_MS) this.base += clamp(error, -SLEW * elapsed, SLEW * elapsed);
      return isHalt ? { kind: 'halt', ms: elapsed } : null;
    }
    // On waking, the wall clock is read from the battery clock, and so can differ a little from one that ran on.
    if (error > 0 && (slept > Math.max(error / 2, 1000) || (isHalt && error < elapsed * SLEW))) {
      this.base += error;
      return { kind: 'sleep', ms: error };
    }
    const absorbed = Math.min(error, this.lead);
    this.lead -= absorbed;
    this.jump(Math.round(error - absorbed));
    return { kind: 'step', ms: error };
  }

  private jump(ms: number): void {
    if (ms === 0) return;
    const { totalMs, recent } = this.jumps;
    this.jumps = { totalMs: totalMs + ms, recent: [...recent, { at: this.now() + ms / 2, ms }].slice(-JUMPS_KEPT) };
    this.base += ms;
  }
}
