import { MISSING } from '../run/readings';

/** Binary operators and how tightly they bind. */
export const PRECEDENCE = {
  or: 1,
  and: 2,
  '=': 3,
  '!=': 3,
  '<': 3,
  '<=': 3,
  '>': 3,
  '>=': 3,
  '+': 4,
  '-': 4,
  '*': 5,
  '/': 5,
  '^': 6,
} as const;
export type Operator = keyof typeof PRECEDENCE;

export const OPERATOR_ALIASES: Record<string, Operator> = {
  '||': 'or',
  '&&': 'and',
  '==': '=',
  '<>': '!=',
  '≠': '!=',
  '≤': '<=',
  '≥': '>=',
  '×': '*',
  '÷': '/',
  '**': '^',
};

export const OPERATORS: Record<Operator, (left: number, right: number) => number> = {
  or: (left, right) => Number(left !== 0 || right !== 0),
  and: (left, right) => Number(left !== 0 && right !== 0),
  '=': (left, right) => Number(left === right),
  '!=': (left, right) => Number(left !== right),
  '<': (left, right) => Number(left < right),
  '<=': (left, right) => Number(left <= right),
  '>': (left, right) => Number(left > right),
  '>=': (left, right) => Number(left >= right),
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '^': (left, right) => left ** right,
};

export function isComparison(operator: Operator): boolean {
  return PRECEDENCE[operator] === PRECEDENCE['='];
}

interface FormulaFunction {
  example: string;
  help: string;
  arity: [least: number, most: number];
}

export const FUNCTIONS = {
  mean: { example: 'mean([A], [B])', help: 'The average of its values', arity: [1, Infinity] },
  min: { example: 'min([A], [B])', help: 'The lowest of its values', arity: [1, Infinity] },
  max: { example: 'max([A], [B])', help: 'The highest of its values', arity: [1, Infinity] },
  rate: { example: 'rate([A], 30s)', help: 'Change per minute, over a window', arity: [1, 2] },
  if: { example: 'if([A] > 100, 1, 0)', help: 'One value if true, another if not', arity: [3, 3] },
  not: { example: 'not([A] > 100)', help: 'True if its condition is false', arity: [1, 1] },
  abs: { example: 'abs([A] - [B])', help: 'The value without its sign', arity: [1, 1] },
  sqrt: { example: 'sqrt([A])', help: 'The square root', arity: [1, 1] },
  log: { example: 'log([A])', help: 'The natural logarithm', arity: [1, 1] },
  log10: { example: 'log10([A])', help: 'The logarithm to base 10', arity: [1, 1] },
  exp: { example: 'exp([A])', help: 'e to the power of the value', arity: [1, 1] },
} satisfies Record<string, FormulaFunction>;
export type FunctionName = keyof typeof FUNCTIONS;

/** Every function but `rate`, which has a memory. */
export const CALCULATIONS: Record<Exclude<FunctionName, 'rate'>, (values: readonly number[]) => number> = {
  mean: (values) => values.reduce((sum, value) => sum + value) / values.length,
  min: (values) => Math.min(...values),
  max: (values) => Math.max(...values),
  if: (values) => values[values[0] === 0 ? 2 : 1]!,
  not: (values) => Number(values[0] === 0),
  abs: (values) => Math.abs(values[0]!),
  sqrt: (values) => Math.sqrt(values[0]!),
  log: (values) => Math.log(values[0]!),
  log10: (values) => Math.log10(values[0]!),
  exp: (values) => Math.exp(values[0]!),
};

export function finiteOrMissing(value: number): number {
  return Number.isFinite(value) ? value : MISSING;
}
