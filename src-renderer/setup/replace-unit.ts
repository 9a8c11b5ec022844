import { mapReferences, type Formula } from '../../src-shared/formula/formula';
import { COLD_JUNCTION, INPUTS } from '../../src-shared/thermocouples/inputs';
import { channelKey } from '../../src-shared/run/model';
import type { Condition } from '../../src-shared/alarms/schema';
import type { Adjustment } from '../../src-shared/calculations/schema';
import type { Draft } from './draft';

export interface Replacement {
  from: string;
  to: string;
}

type Adjustments = Record<string, Adjustment>;

/** Where exactly one unit has gone and one has come, as on moving from the simulator to a real unit. */
export function replacementOf(before: string[], after: string[]): Replacement | null {
  const gone = before.filter((serial) => !after.includes(serial));
  const come = after.filter((serial) => !before.includes(serial));
  return gone.length === 1 && come.length === 1 ? { from: gone[0]!, to: come[0]! } : null;
}

/** Hands a unit's channels to another, with everything that refers to them but their calibrations. */
export function withUnitReplaced(draft: Draft, { from, to }: Replacement): Draft {
  const keys = new Map([COLD_JUNCTION, ...INPUTS].map((input) => [channelKey(from, input), channelKey(to, input)]));
  const moved = (key: string): string => keys.get(key) ?? key;
  const formula = <Kind extends Formula>(old: Kind): Kind => ({
    ...old,
    expression: mapReferences(old.expression, moved),
  });
  const condition = (when: Condition): Condition =>
    when.type === 'formula' ? formula(when) : when.channel ? { ...when, channel: moved(when.channel) } : when;

  const next = structuredClone(draft);
  const { units, alarms = [], processing, runs } = next;
  units[to] = units[from]!;
  delete units[from];
  for (const alarm of alarms) alarm.when = condition(alarm.when);
  for (const moment of [runs?.start, runs?.stop]) if (moment?.condition) moment.condition = formula(moment.condition);
  if (processing?.formulas) processing.formulas = processing.formulas.map(formula);
  if (processing?.channels) for (const [old, key] of keys) moveAdjustment(processing.channels, old, key);
  return next;
}

/** A calibration corrects one unit's own error, so it stays with that unit for when it is back. */
function moveAdjustment(adjustments: Adjustments, from: string, to: string): void {
  const { type, calibration, ...portable } = adjustments[from] ?? {};
  if (!Object.values(portable).some(Boolean)) return;
  const own = adjustments[to];
  adjustments[to] = { ...(own?.type === type && own), type, ...portable };
  if (calibration) adjustments[from] = { type, calibration };
  else delete adjustments[from];
}
