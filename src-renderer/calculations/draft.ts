import { isAdjusted } from '../../src-shared/calculations/adjustment';
import { formulaKey, formulaStubs } from '../../src-shared/calculations/formula-channels';
import { planProcessing } from '../../src-shared/calculations/plan';
import { shownChannels, type ChannelInfo, type StreamInfo } from '../../src-shared/run/model';
import type { Processing } from '../../src-shared/calculations/schema';
import type { SettingsProblem } from '../../src-shared/run/channels';

/** Calculations in the making, which need not be valid yet. */
export type Draft = Required<Processing>;

export interface Review {
  /** Every channel as it would be shown, with the formulas that cannot yet be calculated. */
  channels: ChannelInfo[];
  /** By the key of a raw channel or a formula, in the order to correct them. */
  problems: Map<string, string>;
  idle: Map<string, string>;
  /** The draft without what has a problem. */
  sound: Processing;
}

export function reviewDraft(draft: Draft, raw: readonly StreamInfo[]): Review {
  const plan = planProcessing(draft, raw);
  const byKey = (faults: SettingsProblem[]): [string, string][] =>
    faults.map(({ path: [, place], message }) => [
      typeof place === 'number' ? formulaKey(draft.formulas[place]!) : place!,
      message,
    ]);
  const unnamed = draft.formulas.filter(({ name }) => name.trim() === '');
  const problems = new Map([
    ...byKey(plan.problems),
    ...unnamed.map((formula) => [formulaKey(formula), 'Give the formula a name.'] as const),
  ]);
  const measured = shownChannels([...raw, ...plan.adjusted.map(({ info }) => info)]);
  const calculated = plan.calculated.flatMap(({ info }) => info.channels);
  const formulas = formulaStubs(draft.formulas, measured).map(
    (stub) => calculated.find(({ key }) => key === stub.key) ?? stub,
  );
  return {
    channels: [...measured, ...formulas],
    problems,
    idle: new Map(byKey(plan.idle)),
    sound: {
      channels: Object.fromEntries(
        Object.entries(draft.channels).filter(([key, adjustment]) => isAdjusted(adjustment) && !problems.has(key)),
      ),
      formulas: draft.formulas.filter((formula) => !problems.has(formulaKey(formula))),
    },
  };
}
