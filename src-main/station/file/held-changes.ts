import { randomUUID } from 'node:crypto';
import { clipBlock, concatBlocks, type Batch, type Block } from '../../../src-shared/run/readings';
import type { RunEvent, StreamInfo } from '../../../src-shared/run/model';
import type { Changes } from '../../recording/writer';

/** 128 MB: 16 days of one full unit at its fastest. */
export const MAX_HELD_NUMBERS = 16_000_000;
const MAX_HELD_EVENTS = 100_000;
// A block of one scan is mostly overhead, so small ones are joined.
const JOIN_EVERY = 200;

/** Changes that are not on disk yet, in bounded memory. */
export class HeldChanges {
  private numbers = 0;
  private readonly scans = new Map<string, { joined: Block[]; loose: Block[] }>();
  private readonly streams = new Map<string, StreamInfo>();
  private readonly events = new Map<string, RunEvent>();
  private readonly dropped = new Map<string, RunEvent>();
  private rest: Pick<Changes, 'details' | 'settings'> = {};

  constructor(private readonly capacity: number = MAX_HELD_NUMBERS) {}

  get isEmpty(): boolean {
    return this.scans.size + this.streams.size + this.events.size + Object.keys(this.rest).length === 0;
  }

  get hasScans(): boolean {
    return this.scans.size > 0;
  }

  /** From 0 to 1. At 1, new scans are being dropped. */
  get fullness(): number {
    return Math.min(1, this.numbers / this.capacity);
  }

  add({ streams = [], batches = [], events = [], ...rest }: Omit<Changes, 'removeStreams'>): void {
    for (const stream of streams) this.streams.set(stream.key, stream);
    for (const batch of batches) if (batch.times.length > 0) this.addScans(batch);
    for (const event of events)
      if (this.events.size < MAX_HELD_EVENTS || this.events.has(event.id)) this.events.set(event.id, event);
    Object.assign(this.rest, rest);
  }

  /** Leaves out scans that are stored already: a commit can report failure and yet have happened. */
  changes(storedUntil: (stream: string) => number | null): Changes & { batches: Batch[] } {
    const batches = [...this.scans].flatMap(([stream, { joined, loose }]) => {
      const range = { from: (storedUntil(stream) ?? -Infinity) + 1, to: Infinity };
      return [...joined, ...loose].map((block) => ({ stream, ...clipBlock(block, range) }));
    });
    return {
      ...this.rest,
      streams: [...this.streams.values()],
      batches,
      events: [...this.events.values(), ...this.dropped.values()],
    };
  }

  clear(): void {
    for (const map of [this.scans, this.streams, this.events, this.dropped]) map.clear();
    this.numbers = 0;
    this.rest = {};
  }

  private addScans(batch: Batch): void {
    const { stream, times, columns } = batch;
    if (this.numbers >= this.capacity) {
      const message = 'The file could not be written for so long that memory ran out.';
      const gap = this.dropped.get(stream) ?? {
        id: randomUUID(),
        kind: 'gap',
        time: times[0]!,
        stream,
        message,
        data: { cause: 'not-saved' },
      };
      this.dropped.set(stream, { ...gap, end: times.at(-1)! });
      return;
    }
    this.numbers += times.length * (columns.length + 1);
    const held = this.scans.get(stream) ?? { joined: [], loose: [] };
    this.scans.set(stream, held);
    if (held.loose.push(batch) >= JOIN_EVERY) held.joined.push(concatBlocks(held.loose.splice(0)));
  }
}
