import { clipBlock, sliceBlock, type Batch } from '../../../src-shared/run/readings';
import type { RunSettings } from '../../../src-shared/settings/schedule';
import type { Timeline } from '../../acquisition/timeline';
import type { RunState } from './state';

/** How long a run that is over waits for a unit's last scans. */
const LATE_SCANS_MS = 3000;

/** The recording ends at whichever comes first. */
export interface RunLimit {
  /** Counted from the first scan. */
  durationMs?: number;
  /** By the computer's clock. */
  endTime?: number;
  /** Of each unit. */
  scans?: number;
}

export type Progress = Pick<RunState, 'start' | 'scans'>;

/** `durationMs` takes the place of the settings' own. */
export function limitOf({ stop = {} }: RunSettings = {}, durationMs: number | undefined = stop.durationMs): RunLimit {
  return { durationMs, scans: stop.scans, endTime: stop.time ? Date.parse(stop.time) : undefined };
}

/** Ends a run exactly, across all of its files: scans past the limit are left out, and those on their way are waited for. */
export class RunLimiter {
  limit: RunLimit = {};
  /** A steady time. */
  private start: number | undefined;
  private readonly counts: Map<string, number>;
  private countReachedAt = Infinity;
  private timeReachedAt = Infinity;
  /** The time of each unit's newest scan. */
  private readonly newest = new Map<string, number>();

  constructor(
    private readonly timeline: Timeline,
    private readonly streamIntervalMs: number,
    private readonly intervalMs: number,
    { start, scans }: Progress = { start: null, scans: {} },
  ) {
    this.start = start === null ? undefined : timeline.toSteady(start);
    this.counts = new Map(Object.entries(scans));
  }

  /** What has been used of the limit so far. */
  get progress(): Progress {
    const start = this.start === undefined ? null : this.timeline.fromSteady(this.start);
    return { start, scans: Object.fromEntries(this.counts) };
  }

  get hasStarted(): boolean {
    return this.start !== undefined;
  }

  /** When the run will end, as far as that can be known. */
  get endTime(): number | null {
    const end = Math.min(
      this.timeLimit,
      this.countReachedAt,
      this.timeline.now() + Math.max(0, this.scansLeft) * this.intervalMs,
    );
    return Number.isFinite(end) ? end : null;
  }

  /** `lagMs` is how late scans are coming. */
  isReached(lagMs: number = 0): boolean {
    const now = this.timeline.now() - lagMs;
    this.countReachedAt = this.scansLeft <= 0 ? Math.min(this.countReachedAt, now + lagMs) : Infinity;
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
      this.start ??= this.timeline.steady(live.times[0]!);
      this.newest.set(live.stream, live.times.at(-1)!);
    }
    return { stream: live.stream, ...clipBlock(live, { from: -Infinity, to: this.lastKeptTime }) };
  }

  clipByCount(kept: Batch): Batch {
    const before = this.counts.get(kept.stream) ?? 0;
    const count = Math.max(0, Math.min(kept.times.length, (this.limit.scans ?? Infinity) - before));
    this.counts.set(kept.stream, before + count);
    return { stream: kept.stream, ...sliceBlock(kept, 0, count) };
  }

  private get scansLeft(): number {
    return (this.limit.scans ?? Infinity) - Math.max(0, ...this.counts.values());
  }

  private get lastKeptTime(): number {
    return this.timeLimit + this.streamIntervalMs / 4;
  }

  private get timeLimit(): number {
    const { timeline, start = Infinity } = this;
    const { durationMs = Infinity, endTime = Infinity } = this.limit;
    return Math.min(endTime + timeline.leadMs, timeline.fromSteady(start + durationMs));
  }
}
