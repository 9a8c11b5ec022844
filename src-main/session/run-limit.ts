import { clipBlock, type Batch } from '../../src-shared/readings';
import type { Timeline } from '../acquisition/timeline';

export interface RunLimit {
  /** Counted from the first scan. */
  durationMs?: number;
}

/** Ends a recording exactly: scans past the limit are left out, and those still on their way are waited for. */
export class RunLimiter {
  limit: RunLimit = {};
  private start: { time: number; steppedMs: number } | undefined;

  constructor(
    private readonly timeline: Timeline,
    private readonly streamIntervalMs: number,
  ) {}

  /** When the recording will end, once that is known. */
  get endTime(): number | null {
    if (!this.start || this.limit.durationMs === undefined) return null;
    // A step of the computer's clock is not time that has passed.
    return this.start.time + this.limit.durationMs + this.timeline.steppedMs - this.start.steppedMs;
  }

  get reached(): boolean {
    return this.timeline.now() > (this.endTime ?? Infinity) + this.streamIntervalMs / 2 + 300;
  }

  clip(batch: Batch): Batch {
    if (batch.times.length > 0) this.start ??= { time: batch.times[0]!, steppedMs: this.timeline.steppedMs };
    const to = (this.endTime ?? Infinity) + this.streamIntervalMs / 4;
    return { stream: batch.stream, ...clipBlock(batch, { from: -Infinity, to }) };
  }
}
