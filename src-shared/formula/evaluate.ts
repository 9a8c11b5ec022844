import { MISSING } from '../run/readings';
import { conversionFor, convert, convertBack } from '../thermocouples/temperature-units';
import type { CompiledFormula } from './formula';
import { CALCULATIONS, finiteOrMissing, OPERATORS } from './operations';
import type { Node } from './parse';
import { RateWindow } from './rate';

/**
 * Takes a scan's time and the values of the formula's `inputs`, in their order and stored units. Returns the result in
 * its stored unit, with 1 for true and 0 for false. It is missing if any input is missing or over-range, or if the
 * result is undefined. Call it once for each scan, in time order: `rate` remembers.
 */
export type Evaluator = (time: number, values: ArrayLike<number>) => number;

/** `intervalMs` is the time between calls, by which `rate` tells an outage from a slow scan. */
export function createEvaluator(formula: CompiledFormula, intervalMs: number): Evaluator {
  const evaluate = evaluatorOf(formula.root, formula, intervalMs);
  const conversion = conversionFor(formula.result, formula.temperatureUnit);
  return (time, values) => {
    const result = evaluate(time, values);
    for (let slot = 0; slot < formula.inputs.length; slot++) if (!Number.isFinite(values[slot])) return MISSING;
    return convertBack(result, conversion);
  };
}

function evaluatorOf(node: Node, formula: CompiledFormula, intervalMs: number): Evaluator {
  const of = (child: Node): Evaluator => evaluatorOf(child, formula, intervalMs);
  switch (node.kind) {
    case 'number':
      return () => node.value;
    case 'channel': {
      const slot = formula.slots.get(node.name)!;
      const conversion = conversionFor(formula.inputs[slot]!, formula.temperatureUnit);
      return (_, values) => finiteOrMissing(convert(values[slot]!, conversion));
    }
    case 'negate': {
      const operand = of(node.operand);
      return (time, values) => -operand(time, values);
    }
    case 'binary': {
      const [left, right, apply] = [of(node.left), of(node.right), OPERATORS[node.operator]];
      return (time, values) => {
        const a = left(time, values);
        const b = right(time, values);
        return Number.isNaN(a) || Number.isNaN(b) ? MISSING : finiteOrMissing(apply(a, b));
      };
    }
    case 'rate': {
      const [operand, rate] = [of(node.operand), new RateWindow(node.windowMs, intervalMs)];
      return (time, values) => finiteOrMissing(rate.add(time, operand(time, values)));
    }
    case 'call': {
      const [operands, calculate] = [node.values.map(of), CALCULATIONS[node.name]];
      const results = operands.map(() => MISSING);
      return (time, values) => {
        // Both branches of `if` run, to keep their rates up to date. The one not taken may be undefined, as sqrt(-1) is.
        for (let index = 0; index < operands.length; index++) results[index] = operands[index]!(time, values);
        return Number.isNaN(results[0]) ? MISSING : finiteOrMissing(calculate(results));
      };
    }
  }
}
