import { amount } from '../alarms/conditions';
import { convert, type Conversion } from '../thermocouples/temperature-units';
import type { CheckResult } from './results';

/** A check's levels as a chart shows them, lowest first. */
export function bandLines({ band, name }: CheckResult, conversion: Conversion): { value: number; label: string }[] {
  return [band?.low ?? [], band?.high ?? []]
    .flat()
    .map((stored) => ({ value: convert(stored, conversion), label: `${name}: ${amount(stored, conversion)}` }));
}
