import { clipBlock, sliceBlock, type Batch } from '../../src-shared/run/readings';
import type { Timeline } from '../acquisition/timeline';

/** How long a run that is over waits for a unit's last scans. */
const LATE_SCANS_MS = 3000;

/** The recording ends at whichever comes first. */
export interface RunLimit {
  /** Counted from the first scan. */
  durationMs?: number;
  endTime?: number;
  /** Of each unit. */
  scans?: number;
}

/** Ends a run exactly, across all of its files: scans past the limit are left out, and those on their way are waited for. */
export class RunLimiter {
  limit: RunLimit = {};
  private start: { time: number; steppedMs: number } | undefined;
  private readonly counts = new Map<string, number>();
  private earlierScans = 0;
  private countReachedAt = Infinity;
  private timeReachedAt = Infinity;
  /** The time of each unit's newest scan. */
  private readonly newest = new Map<string, number>();

  constructor(
    private readonly timeline: Timeline,
    private readonly streamIntervalMs: number,
    private readonly intervalMs: number,
  ) {}

  /** What has been used of the limit so far. */
  get progress(): { start: number | null; scans: number } {
    return { start: this.start?.time ?? null, scans: Math.max(this.earlierScans, ...this.counts.values()) };
  }

  /** Counts from an earlier part of the run, rather than from the next scan. */
  continueFrom(start: number | null, scans: number): void {
    if (start !== null) this.start = { time: start, steppedMs: this.timeline.steppedMs };
    this.earlierScans = scans;
  }

  /** When the run will end, as far as that can be known. */
  get endTime(): number | null {
    const scansLeft = (this.limit.scans ?? Infinity) - this.progress.scans;
    const end = Math.min(
      this.timeLimit,
      this.countReachedAt,
      this.timeline.now() + Math.max(0, scansLeft) * this.intervalMs,
    );
    return Number.isFinite(end) ? end : null;
  }

  get reached(): boolean {
    const now = this.timeline.now();
    const counted = this.progress.scans >= (this.limit.scans ?? Infinity);
    this.countReachedAt = counted ? Math.min(this.countReachedAt, now) : Infinity;
    // Other units may scan up to an interval after the first.
    if (now > this.countReachedAt + this.streamIntervalMs + 300) return true;
    const over = now > this.timeLimit + this.streamIntervalMs / 2 + 300;
    this.timeReachedAt = over ? Math.min(this.timeReachedAt, now) : Infinity;
    // If this program or the driver was held up, the last scans are still in the driver's buffer.
    const owed = [...this.newest.values()].some((time) => time + this.streamIntervalMs <= this.lastKeptTime);
    return over && (!owed || now > this.timeReachedAt + LATE_SCANS_MS);
  }

  clipByTime(live: Batch): Batch {
    if (live.times.length > 0) {
      this.start ??= { time: live.times[0]!, steppedMs: this.timeline.steppedMs };
      this.newest.set(live.stream, live.times.at(-1)!);
    }
    return {
      stream: live.stream,
      ...clipBlock(live, { from: -Infinity, to: this.lastKeptTime }),
    };
  }

  clipByCount(kept: Batch): Batch {
    const before = this.counts.get(kept.stream) ?? this.earlierScans;
    const count = Math.max(0, Math.min(kept.times.length, (this.limit.scans ?? Infinity) - before));
    this.counts.set(kept.stream, before + count);
    return { stream: kept.stream, ...sliceBlock(kept, 0, count) };
  }

  private get lastKeptTime(): number {
    return this.timeLimit + this.streamIntervalMs / 4;
  }

  private get timeLimit(): number {
    const { durationMs = Infinity, endTime = Infinity } = this.limit;
    if (!this.start) return endTime;
    // A step of the computer's clock is not time that has passed.
    return Math.min(endTime, this.start.time + durationMs + this.timeline.steppedMs - this.start.steppedMs);
  }
}
