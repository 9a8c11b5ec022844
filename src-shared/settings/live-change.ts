// What may be changed in the settings of a run that is going on, and what that costs.
import { minimumInterval, streamInterval, usedInputs } from '../run/channels';
import { INPUTS } from '../thermocouples/inputs';
import { formatDuration } from '../time/duration';
import type { Settings, UnitSettings } from './schema';

type Layout = Pick<Settings, 'converter' | 'intervalMs' | 'keep' | 'units'>;

const NEXT_RUN = 'Stop this run and start another.';

/** Why a run cannot go on with these settings. */
export function liveChangeProblem(old: Layout, next: Layout): string | null {
  const minimum = minimumInterval(next.units);
  if (minimum > streamInterval(old)) {
    return (
      `These inputs need ${minimum} ms for each scan, and this run scans every ${formatDuration(old.intervalMs)}. ` +
      `A run keeps one interval. Put the probe on another unit, or stop this run and start one with a longer interval.`
    );
  }
  if (old.converter !== next.converter) return `A run cannot mix real and simulated units. ${NEXT_RUN}`;
  if (old.intervalMs !== next.intervalMs || old.keep !== next.keep) return `A run keeps one interval. ${NEXT_RUN}`;
  for (const [serial, unit] of Object.entries(old.units)) {
    for (const input of usedInputs(unit)) {
      const { name, type } = unit.channels[input]!;
      const now = next.units[serial]?.channels[input];
      if (!now) return `${name} has readings in this run, so it stays until the run ends. You can hide its trace.`;
      if (type === 'X' && now.type !== 'X')
        return `${name} is being recorded in millivolts. Choose its thermocouple type in its own editor, which converts the whole run.`;
      if (type !== 'X' && now.type === 'X')
        return `${name} has temperatures in this run, and its column cannot hold millivolts too. Use a free input for that sensor.`;
    }
  }
  return null;
}

/** The serials of the units whose stream must be stopped and started again. */
export function restartedUnits(old: Pick<Layout, 'units'>, next: Pick<Layout, 'units'>): string[] {
  const setupOf = ({ mainsHz, channels }: UnitSettings): string =>
    [mainsHz, ...INPUTS.map((input) => channels[input]?.type)].join();
  return Object.entries(old.units).flatMap(([serial, unit]) => {
    const now = next.units[serial];
    return now && setupOf(now) !== setupOf(unit) ? [serial] : [];
  });
}
