// A reading that is out of range is no number, but its side is known, and that is often enough to trip an alarm.
import { createEvaluator } from '../../../src-shared/formula/evaluate';
import type { LiveStatus } from '../../../src-shared/run/live';
import { isOutOfRange, MISSING, OVER_RANGE, UNDER_RANGE } from '../../../src-shared/run/readings';
import type { Scene } from './detector';

const BEYOND_ANY_READING = 1e9;
/** A result this large comes from the assumption, not from the readings. */
const DRIVEN_OUT = 1e5;

/**
 * Two ways to put far-off numbers in place of the readings that are out of range. They rank those readings in opposite
 * orders, since which of two is further out is not known: only what holds for both may be concluded.
 */
export const ASSUMPTIONS = [1, -1].map(
  (order) =>
    (values: readonly number[]): number[] =>
      values.map((value, slot) =>
        isOutOfRange(value) ? Math.sign(value) * BEYOND_ANY_READING * (2 + (order * slot) / values.length) : value,
      ),
);

/**
 * A formula channel is missing while an input is out of range, which would hide that input from an alarm. From the
 * latest readings, this is the side to which the input drives the channel, or its value if that does not depend on it.
 * Missing if neither can be told.
 */
export function despiteRange(key: string, { formulas }: Scene, { readouts, now }: LiveStatus): number {
  const known = new Map<string, number>();
  const valueOf = (channel: string): number => {
    const { state, below, value } = readouts[channel] ?? {};
    return known.get(channel) ?? (state === 'over-range' ? (below ? UNDER_RANGE : OVER_RANGE) : (value ?? MISSING));
  };
  if (!formulas.some(({ channel }) => channel.key === key)) return MISSING;
  // Each comes after those that it reads.
  for (const { channel, compiled } of formulas) {
    const inputs = compiled.inputs.map((input) => valueOf(input.key));
    if (compiled.inputs.some((input, slot) => known.has(input.key) || isOutOfRange(inputs[slot]!))) {
      const [one, other] = ASSUMPTIONS.map((assume) => {
        const result = createEvaluator(compiled, 0)(now, assume(inputs));
        return Math.abs(result) > DRIVEN_OUT ? result * Infinity : result;
      });
      known.set(channel.key, one === other ? one! : MISSING);
    }
    if (channel.key === key) break;
  }
  return known.get(key) ?? MISSING;
}
