import { planProcessing, type AdjustedStream } from '../../src-shared/calculations/plan';
import type { Batch } from '../../src-shared/run/readings';
import type { StreamInfo } from '../../src-shared/run/model';
import type { Settings } from '../../src-shared/settings/schema';
import { COLD_JUNCTION } from '../../src-shared/thermocouples/inputs';
import type { Steady } from '../../src-shared/time/steady-time';
import { createAdjuster } from './adjuster';
import { Calculator } from './calculator';
import { correct } from './corrector';

/** How long after its time a unit's scan is waited for, before a formula does without it. */
const LATE_MS = 3000;

/** Computes calibrated, scaled, filtered and formula channels from raw scans, as they arrive. */
export interface Deriver {
  /** The derived streams, each marked `derived`. Empty when the settings ask for nothing. */
  streams: StreamInfo[];
  /** Takes one poll's raw batches, often none, and the present time. Returns the derived scans that are now known. */
  derive(raw: readonly Batch[], now: number): Batch[];
  /** Returns what was still waiting for another unit's scan. */
  flush(): Batch[];
}

/** Rates and filters go by `steady`, so that they carry on across a step of the clock. */
export function createDeriver(
  { processing }: Pick<Settings, 'processing'>,
  rawStreams: readonly StreamInfo[],
  steady: Steady = (time) => time,
): Deriver {
  const { adjusted, calculated, streams } = planProcessing(processing, rawStreams);
  const adjusters = new Map(adjusted.map((stream) => [stream.source.key, streamAdjuster(stream, steady)]));
  const calculators = calculated.map((stream) => new Calculator(stream, [...rawStreams, ...streams], steady));

  function derive(raw: readonly Batch[], now: number): Batch[] {
    const derived = raw.flatMap((batch) => adjusters.get(batch.stream)?.(batch) ?? []);
    const heldBack = new Map<string, number>();
    const completeUntil = (stream: string): number => Math.min(now - LATE_MS, heldBack.get(stream) ?? Infinity);
    for (const calculator of calculators) {
      for (const batch of [...raw, ...derived]) calculator.add(batch);
      derived.push(calculator.calculate(now, completeUntil));
      heldBack.set(calculator.key, (calculator.waitingSince ?? Infinity) - 1);
    }
    return derived.filter(({ times }) => times.length > 0);
  }

  return { streams, derive, flush: () => derive([], Infinity) };
}

function streamAdjuster({ info, source, columns }: AdjustedStream, steady: Steady): (batch: Batch) => Batch {
  const junction = source.channels.findIndex(({ input }) => input === COLD_JUNCTION);
  const adjusters = columns.map(({ raw, adjustment }) => {
    const column = source.channels.indexOf(raw);
    const stretches = [...(raw.earlierTypes ?? []), { ...adjustment, type: raw.type, until: Infinity }].map((own) => {
      const { correction, calibration } = adjustment.swapped ? own : adjustment;
      const adjust = createAdjuster(raw, { ...adjustment, calibration }, source.intervalMs);
      return { type: own.type, until: own.until, correction, adjust };
    });
    return ({ times, columns: readings }: Batch): Batch['columns'][number] =>
      readings[column]!.map((reading, row) => {
        const time = times[row]!;
        const { type, correction, adjust } = stretches.find(({ until }) => time <= until)!;
        return adjust(
          correction ? correct(type!, correction, reading, readings[junction]![row]!) : reading,
          steady(time),
        );
      });
  });
  return (batch) => ({ stream: info.key, times: batch.times, columns: adjusters.map((adjust) => adjust(batch)) });
}
