import { channelsByUnit, SLOWEST_STREAM_MS, usedInputs } from '../../src-shared/run/channels';
import type { Settings } from '../../src-shared/settings/schema';
import { newRunDetails, type RunDetails, type StreamInfo } from '../../src-shared/run/model';
import type { UnitPlan } from '../acquisition/unit-stream';

/** Units stream at least every 2 s, so that the monitor and alarms stay live: a whole fraction of a long interval. */
export function streamInterval({ intervalMs }: Settings): number {
  return Math.round(intervalMs / Math.ceil(intervalMs / SLOWEST_STREAM_MS));
}

export function unitPlans(settings: Settings): UnitPlan[] {
  return Object.entries(settings.units).map(([serial, unit]) => ({
    serial,
    mainsHz: unit.mainsHz,
    intervalMs: streamInterval(settings),
    channels: Object.fromEntries(usedInputs(unit).map((input) => [input, unit.channels[input]!.type])),
  }));
}

export function unitStreams(settings: Settings, intervalMs: number): StreamInfo[] {
  return [...channelsByUnit(settings.units)].map(([key, channels]) => ({ key, intervalMs, channels }));
}

export function runDetails(settings: Settings): RunDetails {
  return newRunDetails({ temperatureUnit: settings.temperatureUnit, simulated: settings.converter === 'simulated' });
}
