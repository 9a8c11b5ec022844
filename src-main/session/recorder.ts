import { messageOf } from '../../src-shared/errors';
import type { UnitInfo } from '../../src-shared/inputs';
import type { RecordingStatus } from '../../src-shared/live';
import type { Batch } from '../../src-shared/readings';
import type { RunEvent, StreamInfo } from '../../src-shared/run';
import type { Settings } from '../../src-shared/settings/schema';
import type { Timeline } from '../acquisition/timeline';
import { createDeriver, type Deriver } from '../derived/deriver';
import { RecordingWriter } from '../recording/writer';
import { OverRangeTracker } from './over-range';
import { runDetails, streamInterval, unitStreams } from './plan';
import { RunLimiter } from './run-limit';
import { Thinner } from './thinner';

/** One recording in progress: it takes the live scans and events, and stores what the settings say to keep. */
export class Recorder {
  readonly limiter: RunLimiter;
  private readonly streams = new Map<string, StreamInfo>();
  private readonly thinners = new Map<string, Thinner>();
  private readonly overRange = new OverRangeTracker();
  private readonly deriver: Deriver;
  private writer: RecordingWriter | undefined;
  private held: { streams: StreamInfo[]; batches: Batch[]; events: RunEvent[] } = {
    streams: [],
    batches: [],
    events: [],
  };
  private readonly progress: RecordingStatus;

  constructor(path: string, settings: Settings, timeline: Timeline, options: { force?: boolean }) {
    const streams = unitStreams(settings, settings.intervalMs);
    for (const stream of streams) {
      this.streams.set(stream.key, stream);
      this.thinners.set(stream.key, new Thinner(settings.intervalMs, streamInterval(settings), settings.keep));
    }
    this.deriver = createDeriver(settings, streams);
    this.limiter = new RunLimiter(timeline, streamInterval(settings));
    this.progress = { path, first: null, last: null, scans: 0, writeProblem: null };
    this.writer = RecordingWriter.create(
      path,
      { details: runDetails(settings), streams: [...streams, ...this.deriver.streams], settings },
      options,
    );
  }

  get status(): RecordingStatus {
    return { ...this.progress };
  }

  identify(device: UnitInfo): void {
    const stream = this.streams.get(device.serial)!;
    if (stream.device) return;
    stream.device = device;
    this.held.streams.push(stream);
  }

  addEvent(event: RunEvent): void {
    this.held.events.push(event);
  }

  storeSettings(settings: Settings): void {
    this.withWriter((writer) => writer.write({ settings }));
  }

  add(live: readonly Batch[], now: number): void {
    const kept = live.flatMap((batch) => this.keep(batch) ?? []);
    this.held.batches.push(...kept, ...this.deriver.derive(kept, now));
  }

  private keep(live: Batch): Batch | undefined {
    const within = this.limiter.clip(live);
    this.held.events.push(...this.overRange.add(this.streams.get(live.stream)!, within));
    const kept = this.thinners.get(live.stream)!.add(within);
    if (kept.times.length === 0) return undefined;
    this.progress.first ??= kept.times[0]!;
    this.progress.last = Math.max(this.progress.last ?? -Infinity, kept.times.at(-1)!);
    this.progress.scans += kept.times.length;
    return kept;
  }

  /** Writes what has been added. If that fails it is held for the next time, and the status says why. */
  commit(): void {
    try {
      this.flush();
      this.progress.writeProblem = null;
    } catch (error) {
      this.progress.writeProblem = messageOf(error);
    }
  }

  /** Throws if held readings cannot be written. The recording then goes on. */
  finish(): void {
    this.held.batches.push(...this.deriver.flush());
    this.flush();
    this.withWriter((writer) => writer.finish());
  }

  private flush(): void {
    if (Object.values(this.held).every((list) => list.length === 0)) return;
    this.withWriter((writer) => writer.write(this.held));
    this.held = { streams: [], batches: [], events: [] };
  }

  private withWriter(work: (writer: RecordingWriter) => void): void {
    const writer = this.writer ?? RecordingWriter.reopen(this.progress.path);
    this.writer = undefined;
    work(writer);
    this.writer = writer;
  }
}
