import { MISSING, type Scan } from '../../src-shared/readings';
import type { ChannelReadings } from './routines';

/** Undoes the wrap of the driver's 32-bit counter, which runs negative for a while and then restarts at exactly 0. */
class Counter {
  private raw: number | undefined;
  private total = 0;

  constructor(private readonly intervalMs: number) {}

  unwrap(raw: number): number {
    const unsigned = raw >>> 0;
    if (this.raw === undefined) this.total = unsigned;
    else this.total += unsigned > this.raw ? unsigned - this.raw : this.intervalMs;
    this.raw = unsigned;
    return this.total;
  }
}

interface PartialScan {
  time: number;
  values: number[];
  received: number;
  waited: boolean;
}

/**
 * Joins the channels' readings into scans by time, since a scan can arrive between the reads of two channels.
 * A scan's `time` is the unit's counter, unwrapped.
 */
export class ScanAssembler {
  private readonly counters: Counter[];
  private readonly pending = new Map<number, PartialScan>();
  private lastReleased = -Infinity;
  private first: { input: number; time: number } | undefined;
  /** How long after its scan's time each column is converted. */
  readonly offsets: (number | undefined)[];

  constructor(
    readonly inputs: number[],
    private readonly intervalMs: number,
    readonly deskew: boolean,
  ) {
    this.counters = inputs.map(() => new Counter(intervalMs));
    this.offsets = inputs.map(() => (deskew ? undefined : 0));
  }

  /** Returns the scans that are now whole, or that will never be. */
  add(channels: readonly ChannelReadings[]): Scan[] {
    channels.forEach(({ counters, values }, column) => {
      counters.forEach((raw, index) => {
        const own = this.counters[column]!.unwrap(raw);
        const time = own - (this.offsets[column] ??= this.offsetOf(column, own));
        if (time <= this.lastReleased) return;
        let scan = this.pending.get(time);
        if (!scan) {
          scan = { time, values: this.counters.map(() => MISSING), received: 0, waited: false };
          this.pending.set(time, scan);
        }
        scan.values[column] = values[index]!;
        scan.received++;
      });
    });
    if (this.pending.size === 0) return [];
    const scans = this.sorted();
    const ready = scans.findLastIndex(
      (scan, index) => scan.received === this.counters.length || (scan.waited && index < scans.length - 1),
    );
    for (const scan of scans) scan.waited = true;
    return this.release(scans.slice(0, ready + 1));
  }

  /** Gives up waiting: returns the partial scans, with their other readings missing. */
  flush(): Scan[] {
    return this.release(this.sorted());
  }

  /** Measured rather than assumed, from the first reading seen: inputs are converted in order within one interval. */
  private offsetOf(column: number, time: number): number {
    const input = this.inputs[column]!;
    this.first ??= { input, time };
    const after = (((time - this.first.time) % this.intervalMs) + this.intervalMs) % this.intervalMs;
    return input < this.first.input && after > 0 ? after - this.intervalMs : after;
  }

  private sorted(): PartialScan[] {
    return [...this.pending.values()].sort((a, b) => a.time - b.time);
  }

  private release(scans: PartialScan[]): Scan[] {
    return scans.map(({ time, values }) => {
      this.pending.delete(time);
      this.lastReleased = time;
      return { time, values };
    });
  }
}
