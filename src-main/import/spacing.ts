import { SECOND } from '../../src-shared/time/duration';
import { clamp, plural } from '../../src-shared/basics/numbers';
import type { ImportTarget } from './target';

export function quantile(values: number[], share: number): number | undefined {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
}

export function stepsOf(times: number[]): number[] {
  return times.slice(1).map((time, index) => time - times[index]!);
}

/** The usual step between increasing times, unmoved by gaps. */
export function usualStep(times: number[]): number {
  const steps = stepsOf(times).filter((step) => step > 0);
  const median = quantile(steps, 0.5) ?? SECOND;
  // Rows 1.5 s apart whose times are whole seconds step by 1 s and 2 s in turn, and have no gaps.
  const alternates = steps.length >= 8 && steps.filter((step) => step === 2 * median).length > steps.length / 3;
  return alternates ? Math.round(1.5 * median) : median;
}

/** Gives each row a time of its own where the file repeats one. */
export class RepeatedTimes {
  private given = -Infinity;
  private moved = 0;

  /** Rows that share a time are put `spacing` apart within the `span` that it stands for, the first lot `lead` into it. */
  constructor(
    private readonly spacing: number = 1,
    private readonly span: number = Infinity,
    private readonly lead: number = 0,
  ) {}

  separate(time: number): number {
    const paced = this.given === -Infinity ? time + this.lead : this.given + this.spacing;
    this.given = Math.max(clamp(paced, time, time + this.span - 1), this.given + 1);
    if (this.given !== time) this.moved++;
    return this.given;
  }

  report(target: ImportTarget): void {
    if (this.moved === 0) return;
    target.warn(
      `Some rows share a time. All were kept: ${plural(this.moved, 'row')} moved later, ` +
        `to ${this.spacing.toLocaleString('en-US')} ms after the row before.`,
    );
  }
}

/** So many steps alike are a logger's setting, not a string of gaps. */
const STEPS_IN_A_PACE = 10;

/** The longest step that is kept up for a while, or 0. */
export function slowestPace(times: number[]): number {
  let [slowest, pace, alike] = [0, 0, 0];
  for (const step of stepsOf(times)) {
    [pace, alike] = Math.abs(step - pace) <= pace / 10 ? [pace, alike + 1] : [step, 1];
    if (alike >= STEPS_IN_A_PACE) slowest = Math.max(slowest, pace);
  }
  return slowest;
}
