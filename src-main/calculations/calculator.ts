import { MINUTE } from '../../src-shared/time/duration';
import type { FormulaStream } from '../../src-shared/calculations/plan';
import { createEvaluator, type Evaluator } from '../../src-shared/formula/evaluate';
import { MISSING, sliceBlock, type Batch } from '../../src-shared/run/readings';
import type { StreamInfo } from '../../src-shared/run/model';
import type { Steady } from '../../src-shared/time/steady-time';
import { narrowed } from './adjuster';
import { NO_SCAN, ScanQueue, UNDECIDED } from './scan-queue';

// A stalled unit holds 20 minutes of scans at most, and may yet deliver them.
const LATEST_LEAD_MS = 30 * MINUTE;

interface Source {
  stream: string;
  queue: ScanQueue;
  /** For each of the queue's columns, its place in a row. */
  places: number[];
}

/** Calculates one stream of formulas: at each of the lead's scans, from the nearest scan of every stream that they read. */
export class Calculator {
  readonly key: string;
  private readonly lead: string;
  private waiting = new Float64Array();
  private readonly sources: Source[];
  private readonly formulas: { evaluate: Evaluator; places: number[]; values: Float64Array; place: number }[];
  /** The values at one time: every input, then every result. */
  private readonly row: Float64Array;
  private readonly keepMs: number;

  constructor(
    { info, lead, formulas }: FormulaStream,
    streams: readonly StreamInfo[],
    private readonly steady: Steady,
  ) {
    this.key = info.key;
    this.lead = lead.key;
    const read = formulas.flatMap(({ compiled }) => compiled.inputs);
    const keys = [...new Set([...read, ...info.channels].map(({ key }) => key))];
    this.row = new Float64Array(keys.length);
    this.sources = streams.flatMap(({ key: stream, channels, intervalMs }) => {
      const columns = channels.flatMap(({ key }, column) => (keys.includes(key) ? [column] : []));
      if (stream === info.key || columns.length === 0) return [];
      const places = columns.map((column) => keys.indexOf(channels[column]!.key));
      return [{ stream, queue: new ScanQueue(intervalMs, columns), places }];
    });
    this.formulas = formulas.map(({ channel, compiled }) => ({
      evaluate: createEvaluator(compiled, info.intervalMs),
      places: compiled.inputs.map(({ key }) => keys.indexOf(key)),
      values: new Float64Array(compiled.inputs.length),
      place: keys.indexOf(channel.key),
    }));
    this.keepMs = LATEST_LEAD_MS + Math.max(...streams.map(({ intervalMs }) => intervalMs));
  }

  /** The time of the first scan that waits for another stream. */
  get waitingSince(): number | undefined {
    return this.waiting[0];
  }

  add(batch: Batch): void {
    for (const { stream, queue } of this.sources) if (stream === batch.stream) queue.add(batch);
    if (batch.stream !== this.lead) return;
    const joined = new Float64Array(this.waiting.length + batch.times.length);
    joined.set(this.waiting);
    joined.set(batch.times, this.waiting.length);
    this.waiting = joined;
  }

  /** The scans whose inputs are all known, or known to be absent. */
  calculate(now: number, completeUntil: (stream: string) => number): Batch {
    const times = this.waiting;
    const columns = this.formulas.map(() => new Float64Array(times.length));
    const limits = this.sources.map(({ stream }) => completeUntil(stream));
    let done = 0;
    for (; done < times.length && this.gather(times[done]!, now, limits); done++) {
      for (let column = 0; column < columns.length; column++) {
        const { evaluate, places, values, place } = this.formulas[column]!;
        for (let slot = 0; slot < places.length; slot++) values[slot] = this.row[places[slot]!]!;
        columns[column]![done] = this.row[place] = narrowed(evaluate(this.steady(times[done]!), values));
      }
    }
    this.waiting = times.subarray(done);
    const next = this.waitingSince ?? Math.max(times.at(-1) ?? -Infinity, now - this.keepMs);
    for (const { queue } of this.sources) queue.forgetBefore(next);
    return { stream: this.key, ...sliceBlock({ times, columns }, 0, done) };
  }

  private gather(time: number, now: number, limits: number[]): boolean {
    for (let source = 0; source < this.sources.length; source++) {
      const { queue, places } = this.sources[source]!;
      const nearest = queue.nearest(time, now, limits[source]!);
      if (nearest === UNDECIDED) return false;
      for (let column = 0; column < places.length; column++)
        this.row[places[column]!] = nearest === NO_SCAN ? MISSING : queue.block.columns[column]![nearest]!;
    }
    return true;
  }
}
