import { DAY, formatDuration } from '../../src-shared/time/duration';
import type { MainsHz } from '../../src-shared/thermocouples/inputs';
import { minimumInterval, newChannel, usedInputs } from '../../src-shared/run/channels';
import type { Settings, UnitSettings } from '../../src-shared/settings/schema';

/** Settings in the making, which need not be valid yet. */
export type Draft = Omit<Settings, 'units'> & { units: Record<string, UnitSettings> };

export interface StepProps {
  draft: Draft;
  /** The settings of the run that is going on, whose units, inputs and interval must stay. */
  running?: Settings | null;
  onChange(change: Partial<Draft>): void;
}

export const NEW_DRAFT: Draft = {
  version: 1,
  converter: 'usb',
  intervalMs: 1000,
  keep: 'last',
  temperatureUnit: 'C',
  units: {},
};

/** A guess from the computer's time zone, for the user to correct. */
export function likelyMains(timeZone: string): MainsHz {
  const fifty = /Argentina|Buenos_Aires|Santiago|La_Paz|Asuncion|Montevideo|Jamaica|Barbados|Nuuk/;
  const sixty = /^America\/|Honolulu|Seoul|Taipei|Manila|Riyadh/;
  return sixty.test(timeZone) && !fifty.test(timeZone) ? 60 : 50;
}

export function intervalProblem({ intervalMs, units }: Draft): string | null {
  if (Number.isNaN(intervalMs)) return 'Type the interval as a number.';
  if (intervalMs > DAY) return 'The longest interval is 24 hours.';
  const minimum = minimumInterval(units);
  return intervalMs < minimum ? `The shortest possible interval is ${formatDuration(minimum)}.` : null;
}

/** A unit on which nothing was set up is left out, unless that would leave none. */
export function withoutIdleUnits(draft: Draft): Draft {
  const used = Object.entries(draft.units).filter(([, unit]) => usedInputs(unit).length > 0);
  return used.length > 0 ? { ...draft, units: Object.fromEntries(used) } : draft;
}

/** Gives every unit the types and names of one. Each keeps colours of its own, so that their traces differ. */
export function withChannelsOf(source: string, units: Draft['units']): Draft['units'] {
  const model = units[source]!;
  return Object.fromEntries(
    Object.entries(units).map(([serial, unit], index) => {
      const channels = usedInputs(model).map((input) => {
        const { type, name } = model.channels[input]!;
        return [input, { ...(unit.channels[input] ?? newChannel(input, type, index)), type, name }];
      });
      return [serial, { ...unit, channels: Object.fromEntries(channels) as UnitSettings['channels'] }];
    }),
  );
}
