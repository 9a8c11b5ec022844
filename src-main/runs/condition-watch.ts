import { createEvaluator } from '../../src-shared/formula/evaluate';
import { compileFormula } from '../../src-shared/formula/formula';
import type { Formula } from '../../src-shared/formula/formula';
import { staleAfterMs } from '../../src-shared/live';
import { MISSING, type Batch } from '../../src-shared/readings';
import { shownChannels, type StreamInfo } from '../../src-shared/run';

/** Works out a condition for every live scan of the channels that it uses. */
export class ConditionWatch {
  private readonly inputs: { stream: StreamInfo; column: number; time: number; value: number }[];
  private readonly evaluate: ReturnType<typeof createEvaluator>;
  private lastTime = -Infinity;

  constructor(condition: Formula, streams: readonly StreamInfo[]) {
    const compiled = compileFormula(condition, shownChannels(streams));
    this.inputs = compiled.inputs.map((channel) => {
      const stream = streams.find(({ channels }) => channels.includes(channel))!;
      return { stream, column: stream.channels.indexOf(channel), time: -Infinity, value: MISSING };
    });
    this.evaluate = createEvaluator(compiled, this.inputs[0]!.stream.intervalMs);
  }

  /** One answer for each scan time at which the condition is known. */
  check(batches: readonly Batch[]): boolean[] {
    const readings = this.inputs.flatMap((input) => {
      const batch = batches.find(({ stream }) => stream === input.stream.key);
      return batch
        ? Array.from(batch.times, (time, row) => ({ input, time, value: batch.columns[input.column]![row]! }))
        : [];
    });
    readings.sort((a, b) => a.time - b.time);
    return readings.flatMap(({ input, time, value }, index) => {
      Object.assign(input, { time, value });
      if (readings[index + 1]?.time === time) return [];
      this.lastTime = Math.max(time, this.lastTime + 1);
      const result = this.evaluate(
        this.lastTime,
        this.inputs.map((each) => (time - each.time > staleAfterMs(each.stream) ? MISSING : each.value)),
      );
      return Number.isFinite(result) ? [result !== 0] : [];
    });
  }
}
