import { compileFormula, formulaProblem, typedFormula } from '../formula/formula';
import type { Formula } from '../formula/formula';
import type { ChannelInfo } from '../run/model';
import { FROM_CELSIUS } from '../thermocouples/temperature-units';

/** Why a formula cannot start or stop a run. */
export function conditionProblem(condition: Formula, channels: ChannelInfo[]): string | null {
  const problem = formulaProblem(condition, channels);
  if (problem) return problem;
  const { inputs, result } = compileFormula(condition, channels);
  return result.kind === 'condition' && inputs.length > 0
    ? null
    : 'It must compare a channel with something, as in [Oven] > 100.';
}

/** `[Oven] > 150 (in °C)`. The unit is the condition's own, and need not be the one on display. */
export function conditionText(condition: Formula, channels: ChannelInfo[]): string {
  const text = typedFormula(condition, channels);
  if (formulaProblem(condition, channels)) return text;
  const { inputs, temperatureUnit } = compileFormula(condition, channels);
  return inputs.every(({ quantity }) => quantity === 'other')
    ? text
    : `${text} (in ${FROM_CELSIUS[temperatureUnit].unit})`;
}
