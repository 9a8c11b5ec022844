import type { Batch } from '../../src-shared/run/readings';
import type { RunEvent, StreamInfo } from '../../src-shared/run/model';
import type { Settings } from '../../src-shared/settings/schema';
import type { Timeline } from '../acquisition/timeline';
import { OverRangeTracker } from './over-range';
import { streamInterval, unitStreams } from './plan';
import { RunLimiter } from './run-limit';
import { Thinner } from './thinner';

/** Decides which of the live scans a run keeps. It lasts for the whole run, across its files. */
export class Sampler {
  readonly limiter: RunLimiter;
  readonly overRange = new OverRangeTracker();
  private readonly units = new Map<string, { stream: StreamInfo; thinner: Thinner }>();

  constructor(settings: Settings, timeline: Timeline) {
    const liveInterval = streamInterval(settings);
    this.limiter = new RunLimiter(timeline, liveInterval, settings.intervalMs);
    for (const stream of unitStreams(settings, settings.intervalMs)) {
      this.units.set(stream.key, { stream, thinner: new Thinner(settings.intervalMs, liveInterval, settings.keep) });
    }
  }

  sample(live: readonly Batch[]): { batches: Batch[]; events: RunEvent[] } {
    const batches: Batch[] = [];
    const events: RunEvent[] = [];
    for (const batch of live) {
      const { stream, thinner } = this.units.get(batch.stream)!;
      const within = this.limiter.clipByTime(batch);
      events.push(...this.overRange.add(stream, within));
      const kept = this.limiter.clipByCount(thinner.add(within));
      if (kept.times.length > 0) batches.push(kept);
    }
    return { batches, events };
  }
}
