import { compileFormula, formulaProblem } from '../formula/formula';
import type { Formula } from '../formula/formula';
import type { ChannelInfo } from '../run/model';

/** Why a formula cannot start or stop a run. */
export function conditionProblem(condition: Formula, channels: ChannelInfo[]): string | null {
  const problem = formulaProblem(condition, channels);
  if (problem) return problem;
  const { inputs, result } = compileFormula(condition, channels);
  return result.kind === 'condition' && inputs.length > 0
    ? null
    : 'It must compare a channel with something, as in [Oven] > 100.';
}
