import { traceColor } from '../../src-shared/run/colors';
import type { ChannelInfo } from '../../src-shared/run/model';
import { FROM_CELSIUS, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { temperatureUnitOf } from './units';

const RATE = /^([^/]+)((?:\/(?:s|min|h))+)$/;

export interface NamedColumn {
  name: string;
  unit: string;
  /** It holds differences of temperature. */
  difference?: boolean;
}

/** The scale in which the file has each channel of temperatures, by the channel's key. */
export type Scales = Map<string, TemperatureUnit>;

/** Gives the second `Oven` the name `Oven (2)`, since formulas and alarms find channels by name. */
export function withUniqueNames<Named extends { name: string }>(channels: Named[]): Named[] {
  const taken = new Set(channels.map(({ name }) => name));
  const copies = new Map<string, number>();
  return channels.map((channel) => {
    let copy = (copies.get(channel.name) ?? 0) + 1;
    while (copy > 1 && taken.has(`${channel.name} (${copy})`)) copy++;
    copies.set(channel.name, copy);
    return copy === 1 ? channel : { ...channel, name: `${channel.name} (${copy})` };
  });
}

/** Temperatures in any scale are stored in °C. The run is shown in the file's scale, or in °C if that is one of several. */
export function describeColumns(columns: NamedColumn[]): {
  channels: ChannelInfo[];
  temperatureUnit: TemperatureUnit;
  scales: Scales;
} {
  const scales: Scales = new Map();
  const channels = withUniqueNames(columns).map(({ name, unit, difference }, index): ChannelInfo => {
    const common = { key: `column:${index + 1}`, name, color: traceColor(index) };
    const [, degrees = unit, per = ''] = RATE.exec(unit) ?? [];
    // C/s may as well be a current.
    const scale = per && /^[CF]$/.test(degrees) ? undefined : temperatureUnitOf(degrees);
    if (!scale) return { ...common, unit, quantity: 'other' };
    scales.set(common.key, scale);
    return { ...common, unit: FROM_CELSIUS.C.unit + per, quantity: difference || per ? 'difference' : 'temperature' };
  });
  const ofTemperatures = channels.flatMap(({ key, quantity }) => (quantity === 'temperature' ? scales.get(key)! : []));
  const used = ofTemperatures.length > 0 ? ofTemperatures : [...scales.values()];
  return { channels, temperatureUnit: used.includes('C') ? 'C' : (used[0] ?? 'C'), scales };
}
