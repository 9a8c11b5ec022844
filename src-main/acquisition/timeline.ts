import { clamp } from '../../src-shared/basics/numbers';
import type { Clock } from '../clock';

const STEP_MS = 500;
const DEADBAND_MS = 20;
const SLEW = 0.01;

export interface Disturbance {
  kind: 'step' | 'sleep';
  /** Negative when the clock went back. */
  ms: number;
}

/**
 * Turns monotonic time into UTC that never goes back. It follows the computer's clock forwards. When that clock steps
 * back it carries straight on, and so stays ahead of it until a step forwards makes up the difference.
 */
export class Timeline {
  /** The sum of the steps followed so far: time on this line that never really passed. */
  steppedMs = 0;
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

  get isAheadOfClock(): boolean {
    return this.lead > 0;
  }

  /** Goes back to the computer's clock. No stream may be running. */
  realign(): void {
    this.base -= this.lead;
    this.lead = 0;
  }

  /** Moves ahead of the computer's clock if that is behind `time`. */
  advancePast(time: number): void {
    const behind = Math.max(0, time + 1 - this.now());
    this.base += behind;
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
    this.last = { monotonic, uptime };

    if (Math.abs(error) < STEP_MS) {
      if (Math.abs(error) > DEADBAND_MS) this.base += clamp(error, -SLEW * elapsed, SLEW * elapsed);
      return null;
    }
    if (error > 0 && slept > Math.max(error / 2, 1000)) {
      this.base += error;
      return { kind: 'sleep', ms: error };
    }
    const absorbed = Math.min(error, this.lead);
    this.lead -= absorbed;
    this.base += error - absorbed;
    this.steppedMs += error - absorbed;
    return { kind: 'step', ms: error };
  }
}
