import { settingsStreams } from '../../src-shared/calculations/plan';
import { FormulaError } from '../../src-shared/formula/formula-error';
import { parseFormula } from '../../src-shared/formula/parse';
import { streamInterval, usedInputs } from '../../src-shared/run/channels';
import type { Settings } from '../../src-shared/settings/schema';
import { newRunDetails, type RunDetails } from '../../src-shared/run/model';
import type { UnitPlan } from '../acquisition/unit-stream';
import { formulaMemoryMs, memoryMs } from '../calculations/memory';

export function unitPlans(settings: Settings): UnitPlan[] {
  return Object.entries(settings.units).map(([serial, unit]) => ({
    serial,
    mainsHz: unit.mainsHz,
    intervalMs: streamInterval(settings),
    channels: Object.fromEntries(usedInputs(unit).map((input) => [input, unit.channels[input]!.type])),
  }));
}

export function runDetails(settings: Settings): RunDetails {
  return newRunDetails({ temperatureUnit: settings.temperatureUnit, simulated: settings.converter === 'simulated' });
}

/** How far back the calculations, the alarms and the stop condition look. It is never less than the last few scans. */
export function lookBackMs(settings: Settings): number {
  const { processing, alarms = [], runs, intervalMs } = settings;
  const windowOf = ({ expression }: { expression: string }): number => {
    try {
      return formulaMemoryMs(parseFormula(expression));
    } catch (error) {
      // Such an alarm says for itself that it cannot be checked.
      if (error instanceof FormulaError) return 0;
      throw error;
    }
  };
  const windows = alarms.map(({ when }) =>
    when.type === 'rate' ? when.windowMs : when.type === 'formula' ? windowOf(when) : 0,
  );
  const stop = runs?.stop?.condition ? windowOf(runs.stop.condition) : 0;
  return memoryMs(processing, settingsStreams(settings)) + Math.max(stop, ...windows) + 3 * intervalMs;
}
