import { compileFormula, type Formula } from '../../../src-shared/formula/formula';
import type { LiveStatus } from '../../../src-shared/run/live';
import { shownChannels } from '../../../src-shared/run/model';
import type { Batch } from '../../../src-shared/run/readings';
import { inputsBehind, type Scene } from '../../alarms/detectors/detector';
import { FormulaDetector } from '../../alarms/detectors/formula';
import type { ProbeWatcher } from '../../alarms/probes/probe-watcher';

/** Judges a start or stop condition on every live scan, exactly as an alarm with that formula would. */
export class ConditionWatch {
  private readonly detector: FormulaDetector;
  private readonly inputs: string[];

  constructor(
    condition: Formula,
    scene: Scene,
    private readonly probes: ProbeWatcher,
  ) {
    const compiled = compileFormula(condition, shownChannels(scene.streams));
    this.detector = new FormulaDetector(compiled, scene);
    this.inputs = inputsBehind(compiled.inputs, scene);
  }

  /** One answer for each scan time at which the condition is known. A probe that may be broken gives none. */
  check(batches: readonly Batch[], status: LiveStatus): boolean[] {
    const answers: boolean[] = [];
    this.detector.check(batches, status, (time, verdict) => {
      if (verdict !== 'unknown' && !this.probes.doubt(this.inputs, time)) answers.push(verdict === 'beyond');
    });
    return answers;
  }
}
