import type { ChannelInfo } from '../run/model';
import { isComparison, OPERATORS, type Operator } from './operations';
import type { Node } from './parse';

/** What a formula's result is, with the `quantity` and `unit` that a channel holding it has. */
export interface FormulaResult extends Pick<ChannelInfo, 'quantity' | 'unit'> {
  kind: 'temperature' | 'difference' | 'rate' | 'condition' | 'other';
}

interface Dimension {
  unit: string;
  /** Whether it scales with the temperature unit. */
  thermal: boolean;
  /** How many times it holds the temperature scale's zero: 1 for a temperature, 0 for a difference, 2 for a sum of two. */
  zeros: number;
  constant?: number;
  condition?: boolean;
}

const PLAIN: Dimension = { unit: '', thermal: false, zeros: 0 };
const CONDITION: Dimension = { ...PLAIN, condition: true };

export function inferResult(root: Node, channelOf: (name: string) => ChannelInfo): FormulaResult {
  const { unit, thermal, zeros, condition } = dimensionOf(root, channelOf);
  if (condition) return { kind: 'condition', quantity: 'other', unit: '' };
  if (!thermal) return { kind: 'other', quantity: 'other', unit };
  if (isNear(zeros, 1)) return { kind: 'temperature', quantity: 'temperature', unit };
  if (isNear(zeros, 0)) return { kind: unit.includes('/') ? 'rate' : 'difference', quantity: 'difference', unit };
  return { kind: 'other', quantity: 'other', unit: '' };
}

function isNear(value: number, target: number): boolean {
  return Math.abs(value - target) < 1e-9;
}

function dimensionOf(node: Node, channelOf: (name: string) => ChannelInfo): Dimension {
  const of = (child: Node): Dimension => dimensionOf(child, channelOf);
  switch (node.kind) {
    case 'number':
      return { ...PLAIN, constant: node.value };
    case 'channel': {
      const { unit, quantity } = channelOf(node.name);
      return { unit, thermal: quantity !== 'other', zeros: Number(quantity === 'temperature') };
    }
    case 'negate':
      return combine('*', { ...PLAIN, constant: -1 }, of(node.operand));
    case 'binary':
      return combine(node.operator, of(node.left), of(node.right));
    case 'rate': {
      const { unit, thermal } = of(node.operand);
      return { unit: unit && `${unit}/min`, thermal, zeros: 0 };
    }
    case 'call':
      if (node.name === 'not') return CONDITION;
      if (node.name === 'if') return common(node.values.slice(1).map(of));
      if (node.name === 'abs') return magnitude(node.values[0]!, of(node.values[0]!));
      if (node.name === 'pi') return { ...PLAIN, constant: Math.PI };
      if (['round', 'floor', 'ceil'].includes(node.name)) return { ...of(node.values[0]!), constant: undefined };
      return ['min', 'max', 'mean', 'median'].includes(node.name) ? common(node.values.map(of)) : PLAIN;
  }
}

/** In `abs([Oven] - 180)` the number is a temperature, and the result a distance from it. */
function magnitude(operand: Node, dimension: Dimension): Dimension {
  const isDistance = operand.kind === 'binary' && operand.operator === '-' && dimension.zeros === 1;
  return isDistance ? { ...dimension, zeros: 0 } : common([dimension]);
}

/** What alternatives share. A number takes on the dimension of the others. */
function common(dimensions: Dimension[]): Dimension {
  const [first, ...rest] = dimensions.filter(({ constant }) => constant === undefined);
  if (!first || !rest.every((other) => alike(first, other) && isNear(first.zeros, other.zeros))) return PLAIN;
  return { ...first, condition: dimensions.every(({ condition }) => condition) };
}

function alike(left: Dimension, right: Dimension): boolean {
  return left.unit === right.unit && left.thermal === right.thermal;
}

function combine(operator: Operator, left: Dimension, right: Dimension): Dimension {
  if (operator === 'and' || operator === 'or' || isComparison(operator)) return CONDITION;
  const apply = OPERATORS[operator];
  const like = ({ unit, thermal }: Dimension, zeros: number): Dimension => ({ unit, thermal, zeros });
  if (left.constant !== undefined && right.constant !== undefined) {
    return { ...PLAIN, constant: apply(left.constant, right.constant) };
  }
  if (operator === '+' || operator === '-') {
    // In `180 - [Oven]` the number is a temperature. In `[Oven] - 0.5` it is a correction.
    if (left.constant !== undefined)
      return like(right, operator === '-' && right.zeros === 1 ? 0 : apply(0, right.zeros));
    if (right.constant !== undefined) return like(left, left.zeros);
    return alike(left, right) ? like(left, apply(left.zeros, right.zeros)) : PLAIN;
  }
  if (operator !== '^' && right.constant !== undefined) return like(left, apply(left.zeros, right.constant));
  if (operator === '*' && left.constant !== undefined) return like(right, left.constant * right.zeros);
  return PLAIN;
}
