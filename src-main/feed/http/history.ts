import { HOUR } from '../../../src-shared/time/duration';
import { clipBlock, type Batch } from '../../../src-shared/run/readings';
import type { RunEvent } from '../../../src-shared/run/model';
import { readRecording } from '../../recording/reader';
import { RecentScans } from '../../recording/recent-scans';
import { runDetails } from '../../session/plan';
import type { Session } from '../../session/session';
import { fileStore, type Store } from '../entries';
import { listen } from '../news';

const MOST_FILES = 1000;
const BATCHES_PAST_A_LIMIT = 5;
const MOST_MEMORIES = 8;
const MOST_ALARMS_IN_MEMORY = 1000;

/** A stretch of time whose scans are in one place: a recording, or memory while nothing is being recorded. */
export interface Stretch {
  /** When it began, which also names it. */
  start: number;
  /** When it ended; Infinity while it goes on. */
  end: number;
  store: Store;
}

class Memory implements Store {
  readonly events: RunEvent[] = [];
  private first: number | undefined;

  constructor(private readonly scans: RecentScans) {}

  get empty(): boolean {
    return this.first === undefined && this.events.length === 0;
  }

  /** The time before which scans have been dropped, or 0. */
  get droppedBefore(): number {
    const { first } = this.scans.info;
    return first !== null && first > this.first! ? first : 0;
  }

  add(batch: Batch): void {
    if (batch.times.length === 0) return;
    this.first = Math.min(this.first ?? Infinity, batch.times[0]!);
    this.scans.add(batch);
  }

  read: Store['read'] = (read) => read(this.scans);

  alarms: Store['alarms'] = ({ after, from, limit }) =>
    this.events
      .slice(this.events.findIndex(({ id }) => id === after) + 1)
      .filter(({ time }) => time >= from)
      .slice(0, limit);
}

/** Everything that the feed can still serve, in order: each recording since it was turned on, and the monitoring between. */
export class History {
  stretches: Stretch[] = [];
  private earliest: number;
  private forgottenBefore = 0;
  private recordingId: string | undefined;
  /** By stream, the last scan of the last recording. The cycle in which a recording ends can still carry it. */
  private recorded = new Map<string, number | null>();

  constructor(
    private readonly session: Session,
    signal: AbortSignal,
    private readonly onError: (error: unknown) => void,
  ) {
    this.earliest = session.timeline.now();
    const lastBatches = new Map<string, Batch[]>();
    listen(session, signal, 'configured', () => {
      lastBatches.clear();
      this.begin();
    });
    listen(session, signal, 'recording-started', () => this.begin());
    listen(session, signal, 'recording-stopped', ({ path }, { continues }) => {
      this.inspect(path);
      this.begin();
      // A recording that reaches its limit leaves out the few scans that came while it waited for late ones.
      if (!continues) this.remember([...lastBatches.values()].flat());
      lastBatches.clear();
    });
    listen(session, signal, 'recording-moved', ({ path }) => {
      const before = this.recordingId;
      this.inspect(path);
      if (this.recordingId === before) this.stretches.at(-1)!.store = fileStore(path);
      else this.begin();
    });
    listen(session, signal, 'cycle', (batches) => {
      this.remember(batches);
      if (!session.recording) return;
      for (const batch of batches)
        lastBatches.set(batch.stream, [...(lastBatches.get(batch.stream) ?? []), batch].slice(-BATCHES_PAST_A_LIMIT));
    });
    listen(session, signal, 'event', (event) => {
      const events = this.memory?.events;
      if (events && event.kind === 'alarm' && events.push(event) > MOST_ALARMS_IN_MEMORY) events.shift();
    });
    if (session.settings) this.begin();
  }

  /** The time of the oldest scan that there may be. */
  get start(): number {
    return this.earliest;
  }

  /** The time from which nothing is missing. */
  get completeFrom(): number {
    const dropped = this.stretches.map(({ store }) => (store instanceof Memory ? store.droppedBefore : 0));
    return Math.max(this.earliest, this.forgottenBefore, ...dropped);
  }

  /** Reads a stretch. One that has ended and can no longer be read, as when its file was moved, is forgotten. */
  attempt<Result>(stretch: Stretch, read: (store: Store) => Result[]): Result[] {
    try {
      return read(stretch.store);
    } catch (error) {
      if (stretch.end === Infinity) throw error;
      this.forget([stretch]);
      this.onError(error);
      return [];
    }
  }

  private get memory(): Memory | undefined {
    const store = this.stretches.at(-1)?.store;
    return store instanceof Memory ? store : undefined;
  }

  private remember(batches: Batch[]): void {
    for (const batch of batches) {
      const unrecorded = { from: (this.recorded.get(batch.stream) ?? -Infinity) + 1, to: Infinity };
      this.memory?.add({ stream: batch.stream, ...clipBlock(batch, unrecorded) });
    }
  }

  private begin(): void {
    const { recording, settings, streams, timeline } = this.session;
    const previous = this.stretches.at(-1);
    const start = Math.max(timeline.now(), (previous?.start ?? 0) + 1);
    if (previous) previous.end = start;
    if (this.memory?.empty) this.stretches.pop();
    if (recording) this.inspect(recording.path);
    const store = recording ? fileStore(recording.path) : new Memory(new RecentScans(runDetails(settings!), streams));
    this.stretches.push({ start, end: Infinity, store });

    const memories = this.stretches.filter((stretch) => stretch.store instanceof Memory);
    this.forget([
      ...memories.filter(({ end }, index) => end < start - HOUR || index < memories.length - MOST_MEMORIES),
      ...this.stretches.slice(0, -MOST_FILES),
    ]);
  }

  private inspect(path: string): void {
    try {
      readRecording(path, (reader) => {
        this.recordingId = reader.id;
        this.earliest = Math.min(this.earliest, reader.info.first ?? Infinity);
        this.recorded = new Map(reader.info.streams.map(({ key }) => [key, reader.extent(key).last]));
      });
    } catch (error) {
      this.onError(error);
    }
  }

  private forget(stretches: Stretch[]): void {
    this.forgottenBefore = Math.max(this.forgottenBefore, ...stretches.map(({ end }) => end));
    this.stretches = this.stretches.filter((stretch) => !stretches.includes(stretch));
  }
}
