import { amount, conversionsOf } from '../../../src-shared/alarms/conditions';
import { createEvaluator } from '../../../src-shared/formula/evaluate';
import type { CompiledFormula } from '../../../src-shared/formula/formula';
import { childrenOf, type Node } from '../../../src-shared/formula/parse';
import { type LiveStatus } from '../../../src-shared/run/live';
import { OVER_RANGE, type Batch } from '../../../src-shared/run/readings';
import { LatestReadings } from '../../session/latest-readings';
import { ABOVE_ANY_READING } from './assume-high';
import { isSilent, locate, type Detector, type Judge, type Scene, type Verdict } from './detector';

const NAMED = 4;

type Test = (time: number, values: readonly number[]) => Verdict;

/** Trips while a formula is true. Inputs from several units count with their latest readings. */
export class FormulaDetector implements Detector {
  private readonly latest: LatestReadings;
  private readonly tests: Test[];
  private values: number[] = [];
  private time = -Infinity;

  constructor(
    private readonly formula: CompiledFormula,
    private readonly scene: Scene,
  ) {
    const places = formula.inputs.map((channel) => locate(scene, channel));
    this.latest = new LatestReadings(places);
    const { intervalMs } = places[0]!.stream;
    this.tests = alternativesOf(formula.root).map((root) => testOf({ ...formula, root }, intervalMs));
  }

  check(batches: readonly Batch[], status: LiveStatus, judge: Judge): void {
    this.latest.advance(batches, (time) => this.conclude(time, judge));
    if (this.formula.inputs.every((channel) => isSilent(status, channel))) judge(status.now, 'unknown');
  }

  explain(): { cause: string; channels: string[] } {
    const { inputs } = this.formula;
    const readings = inputs.slice(0, NAMED).map((channel, slot) => {
      const value = this.values[slot]!;
      if (Number.isNaN(value)) return `${channel.name} had no reading`;
      const { level } = conversionsOf(channel, this.scene.unit);
      return `${channel.name} was ${value === OVER_RANGE ? 'over-range' : amount(value, level, 5)}`;
    });
    return { cause: `${readings.join(', ')}.`, channels: inputs.map(({ key }) => key) };
  }

  private conclude(scanTime: number, judge: Judge): void {
    const time = (this.time = Math.max(this.time, scanTime));
    this.values = this.latest.valuesAt(time);
    const verdicts = this.tests.map((test) => test(time, this.values));
    judge(time, verdicts.includes('beyond') ? 'beyond' : verdicts.includes('unknown') ? 'unknown' : 'normal');
  }
}

/** The sides of `or` are judged apart, so that one dead probe cannot hide what another shows. */
function alternativesOf(node: Node): Node[] {
  return node.kind === 'binary' && node.operator === 'or' ? childrenOf(node).flatMap(alternativesOf) : [node];
}

function namesIn(node: Node): string[] {
  return node.kind === 'channel' ? [node.name] : childrenOf(node).flatMap(namesIn);
}

/** An over-range input, taken as very high, may make the formula true. It never makes it false. */
function testOf(formula: CompiledFormula, intervalMs: number): Test {
  const used = new Set(namesIn(formula.root).map((name) => formula.slots.get(name)));
  const exact = createEvaluator(formula, intervalMs);
  const assumed = createEvaluator(formula, intervalMs);
  return (time, all) => {
    const values = all.map((value, slot) => (used.has(slot) ? value : 0));
    const result = exact(time, values);
    const ifHigh = assumed(
      time,
      values.map((value) => (value === OVER_RANGE ? ABOVE_ANY_READING : value)),
    );
    if (result || (ifHigh && values.includes(OVER_RANGE))) return 'beyond';
    return result === 0 ? 'normal' : 'unknown';
  };
}
