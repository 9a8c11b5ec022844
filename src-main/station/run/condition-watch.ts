import { compileFormula, type Formula } from '../../../src-shared/formula/formula';
import type { LiveStatus } from '../../../src-shared/run/live';
import { shownChannels } from '../../../src-shared/run/model';
import type { Batch } from '../../../src-shared/run/readings';
import type { Scene } from '../../alarms/detectors/detector';
import { FormulaDetector } from '../../alarms/detectors/formula';

/** Judges a start or stop condition on every live scan, exactly as an alarm with that formula would. */
export class ConditionWatch {
  private readonly detector: FormulaDetector;

  constructor(condition: Formula, scene: Scene) {
    this.detector = new FormulaDetector(compileFormula(condition, shownChannels(scene.streams)), scene);
  }

  /** One answer for each scan time at which the condition is known. */
  check(batches: readonly Batch[], status: LiveStatus): boolean[] {
    const answers: boolean[] = [];
    this.detector.check(batches, status, (_, verdict) => verdict !== 'unknown' && answers.push(verdict === 'beyond'));
    return answers;
  }
}
