import { amount, conversionsOf } from '../../../src-shared/alarms/conditions';
import { createEvaluator } from '../../../src-shared/formula/evaluate';
import type { CompiledFormula } from '../../../src-shared/formula/formula';
import { childrenOf, type Node } from '../../../src-shared/formula/parse';
import { type LiveStatus } from '../../../src-shared/run/live';
import type { ChannelInfo } from '../../../src-shared/run/model';
import { isOutOfRange, rangeWord, type Batch } from '../../../src-shared/run/readings';
import { LatestReadings } from './latest-readings';
import { ASSUMPTIONS, despiteRange } from './out-of-range';
import { isSilent, locate, type Detector, type Judge, type Scene, type Verdict } from './detector';

const NAMED = 4;

type Test = (time: number, read: readonly number[], known: readonly number[]) => Verdict;

/** Trips while a formula is true. Inputs from several units count with their latest readings. */
export class FormulaDetector implements Detector {
  readonly channels: readonly ChannelInfo[];
  private readonly latest: LatestReadings;
  private readonly tests: Test[];
  private values: number[] = [];
  private time = -Infinity;

  constructor(
    private readonly formula: CompiledFormula,
    private readonly scene: Scene,
  ) {
    this.channels = formula.inputs;
    const places = formula.inputs.map((channel) => locate(scene, channel));
    this.latest = new LatestReadings(places, scene.steady);
    const { intervalMs } = places[0]!.stream;
    this.tests = alternativesOf(formula.root).map((root) => testOf({ ...formula, root }, intervalMs));
  }

  check(batches: readonly Batch[], status: LiveStatus, judge: Judge): void {
    this.latest.advance(batches, (time) => this.conclude(time, status, judge));
    if (this.formula.inputs.every((channel) => isSilent(status, channel))) judge(status.now, 'unknown');
  }

  explain(): { cause: string; channels: string[] } {
    const { inputs } = this.formula;
    const readings = inputs.slice(0, NAMED).map((channel, slot) => {
      const value = this.values[slot]!;
      if (Number.isNaN(value)) return `${channel.name} had no reading`;
      const { level } = conversionsOf(channel, this.scene.unit);
      return `${channel.name} was ${isOutOfRange(value) ? rangeWord(value) : amount(value, level, 5)}`;
    });
    return { cause: `${readings.join(', ')}.`, channels: inputs.map(({ key }) => key) };
  }

  private conclude(scanTime: number, status: LiveStatus, judge: Judge): void {
    const time = (this.time = Math.max(this.time, scanTime));
    const read = this.latest.valuesAt(time);
    this.values = read.map((value, slot) =>
      Number.isNaN(value) ? despiteRange(this.channels[slot]!.key, this.scene, status) : value,
    );
    const verdicts = this.tests.map((test) => test(this.scene.steady(time), read, this.values));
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

/** An input that is out of range may make the formula true. It never makes it false, since it may be a fault. */
function testOf(formula: CompiledFormula, intervalMs: number): Test {
  const used = new Set(namesIn(formula.root).map((name) => formula.slots.get(name)));
  const own = (all: readonly number[]): number[] => all.map((value, slot) => (used.has(slot) ? value : 0));
  const exact = createEvaluator(formula, intervalMs);
  const assuming = ASSUMPTIONS.map((assume) => ({ assume, evaluate: createEvaluator(formula, intervalMs) }));
  return (time, read, known) => {
    const result = exact(time, own(read));
    const assumed = assuming.map(({ assume, evaluate }) => evaluate(time, assume(own(known))));
    if (result || (assumed.every(Boolean) && !own(read).every(Number.isFinite))) return 'beyond';
    return result === 0 ? 'normal' : 'unknown';
  };
}
