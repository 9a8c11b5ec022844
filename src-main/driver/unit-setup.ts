// Checks for callers without TypeScript. The driver would cut a wrong number to 16 bits and accept it.
import { UsageError } from '../../src-shared/basics/errors';
import { INPUT_TYPES, INPUTS, isInputType } from '../../src-shared/thermocouples/inputs';

export function checkWholeNumber(name: string, value: number, low: number, high: number): void {
  if (!Number.isInteger(value) || value < low || value > high)
    throw new UsageError(`${name} is ${value}. Give a whole number from ${low} to ${high}.`);
}

export function checkSetup(mainsHz: number, channels: Record<string, string | undefined> | undefined): void {
  if (mainsHz !== 50 && mainsHz !== 60) throw new UsageError(`mainsHz is ${mainsHz}. Give 50 or 60.`);
  if (!channels) throw new UsageError("Name the channels, such as channels: { 1: 'K' }.");
  for (const [input, type] of Object.entries(channels)) {
    if (!INPUTS.some((each) => String(each) === input))
      throw new UsageError(`There is no input ${input}. The inputs are 1 to 8.`);
    if (type !== undefined && !isInputType(type))
      throw new UsageError(`Input ${input} has the unknown type "${type}". Use one of ${INPUT_TYPES.join(' ')}.`);
  }
}
