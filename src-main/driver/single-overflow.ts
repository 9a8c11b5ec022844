import {
  COLD_JUNCTION,
  INPUT_LIMIT_MV,
  INPUT_RANGES,
  INPUTS,
  type Input,
  type InputType,
} from '../../src-shared/thermocouples/inputs';
import { emfFromTemperature } from '../its90/its90';
import { clamp } from '../../src-shared/basics/numbers';
import type { SingleReadings } from './routines';

const TYPE_E_TABLE_END = 1000;
const NEAR_LIMIT_MV = 0.05;

function looksClamped(type: InputType, value: number, coldJunction: number): boolean {
  const [low, high] = INPUT_RANGES[type];
  if (value <= low || (type === 'B' && coldJunction < low)) return true;
  if (type !== 'E' || !Number.isFinite(value + coldJunction)) return value >= high;
  // Type E reaches the input's limit before its table ends, at a temperature that depends on the cold junction.
  const emf = (celsius: number): number => emfFromTemperature(type, clamp(celsius, low, TYPE_E_TABLE_END));
  return emf(value) - emf(coldJunction) >= INPUT_LIMIT_MV - NEAR_LIMIT_MV;
}

/**
 * The inputs that a single reading flags. The vendor's guide gives input n bit n, and its libraries bit n − 1, so the
 * clamped values decide which is meant.
 */
export function overRangeInputs(
  { values, overflowMask }: SingleReadings,
  types: Partial<Record<Input, InputType>>,
): number[] {
  if (overflowMask === 0) return [];
  const bits = [COLD_JUNCTION, ...INPUTS].filter((bit) => overflowMask & (1 << bit));
  const measured = INPUTS.filter((input) => types[input] && !Number.isNaN(values[input]));
  const clamped = measured.filter((input) => looksClamped(types[input]!, values[input]!, values[COLD_JUNCTION]!));
  const possible = [bits.map((bit) => bit + 1), bits].filter((inputs) =>
    inputs.every((input) => input === COLD_JUNCTION || types[input as Input]),
  );
  const explains = (inputs: number[]): boolean =>
    inputs.every((input) => clamped.includes(input as Input) || Number.isNaN(values[input]));
  const flagged = possible.find(explains) ?? possible[0] ?? [];
  return [...new Set([...flagged, ...clamped])].filter((input) => !Number.isNaN(values[input]));
}
