import { createEvaluator } from '../../../src-shared/formula/evaluate';
import type { LiveStatus } from '../../../src-shared/run/live';
import { MISSING } from '../../../src-shared/run/readings';
import type { Scene } from './detector';

export const ABOVE_ANY_READING = 1e9;

/**
 * A formula channel is missing while an input is over-range, which would hide that input from a high alarm.
 * This is what the channel would be, from the latest readings, if over-range were very high.
 */
export function assumeHigh(key: string, { formulas }: Scene, { readouts, now }: LiveStatus): number {
  const known = new Map<string, number>();
  let assumed = false;
  const valueOf = (channel: string): number => {
    const readout = readouts[channel];
    if (readout?.state === 'over-range') assumed = true;
    return known.get(channel) ?? (readout?.state === 'over-range' ? ABOVE_ANY_READING : (readout?.value ?? MISSING));
  };
  // Each comes after those that it reads.
  for (const { channel, compiled } of formulas) {
    if (readouts[channel.key]?.state === 'ok') continue;
    const inputs = compiled.inputs.map((input) => valueOf(input.key));
    known.set(channel.key, createEvaluator(compiled, 0)(now, inputs));
    if (channel.key === key) return assumed ? known.get(key)! : MISSING;
  }
  return MISSING;
}
