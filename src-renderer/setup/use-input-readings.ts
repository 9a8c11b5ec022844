import { channelKey } from '../../src-shared/run/model';
import type { Readout } from '../../src-shared/run/live';
import type { UnitSettings } from '../../src-shared/settings/schema';
import { COLD_JUNCTION, INPUTS, type Input } from '../../src-shared/thermocouples/inputs';
import { useRequest } from '../query';
import { useLive } from '../stores/live';

const PAUSE_MS = 100;

interface InputReadings {
  /** In the stored unit of the type that the input has in the draft. An input that is off is read as type K. */
  of(input: number): Pick<Readout, 'state' | 'value'> | undefined;
  /** The unit is in use, so only the inputs that are being monitored have a reading. */
  isPartial: boolean;
}

export function useInputReadings(serial: string, { mainsHz, channels }: UnitSettings): InputReadings {
  const types = INPUTS.map((input) => channels[input]?.type ?? 'K');
  const { answer } = useRequest('setup.sample', { serial, mainsHz, types }, { everyMs: PAUSE_MS });
  const monitored = useLive((live) => (live.status.units.length > 0 ? live.settings?.units[serial] : undefined));
  const readouts = useLive((live) => live.status.readouts);
  const isMonitored = (input: Input | typeof COLD_JUNCTION): boolean =>
    monitored !== undefined && (input === COLD_JUNCTION || monitored.channels[input]?.type === types[input - 1]);
  return {
    of: (input) => answer?.[input] ?? (isMonitored(input as Input) ? readouts[channelKey(serial, input)] : undefined),
    isPartial: monitored !== undefined,
  };
}
