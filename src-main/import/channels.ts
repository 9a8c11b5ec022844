import { traceColor } from '../../src-shared/run/colors';
import type { ChannelInfo } from '../../src-shared/run/model';
import { FROM_CELSIUS, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';

export interface NamedColumn {
  name: string;
  unit: string;
}

/** The degree sign is often missing, spelled out or garbled by a change of encoding. */
export function temperatureUnitOf(unit: string): TemperatureUnit | undefined {
  const [, degrees, letter] = /^(Â?[°o?\uFFFD]|deg\.?)? ?([CFKR])$/i.exec(unit.normalize('NFKC')) ?? [];
  return degrees || /^[CcFK]$/.test(letter ?? '') ? (letter!.toUpperCase() as TemperatureUnit) : undefined;
}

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

/**
 * A run shows all its temperatures in one unit. Columns in that unit become temperatures, to be stored in °C; a column
 * in another stays as it is, so that every value is shown as the file has it.
 */
export function describeColumns(columns: NamedColumn[]): { channels: ChannelInfo[]; temperatureUnit: TemperatureUnit } {
  const scales = columns.map(({ unit }) => temperatureUnitOf(unit));
  const temperatureUnit = scales.includes('C') ? 'C' : (scales.find(Boolean) ?? 'C');
  const channels = withUniqueNames(columns).map(({ name, unit }, index): ChannelInfo => ({
    key: `column:${index + 1}`,
    name,
    color: traceColor(index),
    ...(scales[index] === temperatureUnit
      ? { unit: FROM_CELSIUS.C.unit, quantity: 'temperature' }
      : { unit, quantity: 'other' }),
  }));
  return { channels, temperatureUnit };
}
