import { createEvaluator } from '../../src-shared/formula/evaluate';
import { compileFormula } from '../../src-shared/formula/formula';
import type { Formula } from '../../src-shared/formula/formula';
import type { Batch } from '../../src-shared/run/readings';
import { shownChannels, type StreamInfo } from '../../src-shared/run/model';
import { LatestReadings } from '../session/latest-readings';

/** Works out a condition for every live scan of the channels that it uses. */
export class ConditionWatch {
  private readonly latest: LatestReadings;
  private readonly evaluate: ReturnType<typeof createEvaluator>;
  private lastTime = -Infinity;

  constructor(condition: Formula, streams: readonly StreamInfo[]) {
    const compiled = compileFormula(condition, shownChannels(streams));
    const places = compiled.inputs.map((channel) => {
      const stream = streams.find(({ channels }) => channels.includes(channel))!;
      return { stream, column: stream.channels.indexOf(channel) };
    });
    this.latest = new LatestReadings(places);
    this.evaluate = createEvaluator(compiled, places[0]!.stream.intervalMs);
  }

  /** One answer for each scan time at which the condition is known. */
  check(batches: readonly Batch[]): boolean[] {
    const answers: boolean[] = [];
    this.latest.advance(batches, (time) => {
      this.lastTime = Math.max(time, this.lastTime + 1);
      const result = this.evaluate(this.lastTime, this.latest.valuesAt(time));
      if (Number.isFinite(result)) answers.push(result !== 0);
    });
    return answers;
  }
}
