import { formatFixed } from '../src-shared/numbers';
import type { ChannelInfo } from '../src-shared/run';
import { conversionFor, convert, type TemperatureUnit } from '../src-shared/units';

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}

/** A stored value in the display unit, without the unit. */
export function formatValue(value: number | null, channel: ChannelInfo, unit: TemperatureUnit): string {
  if (value === null || !Number.isFinite(value)) return '–';
  return formatFixed(convert(value, conversionFor(channel, unit)), channel.quantity === 'other' ? 3 : 2).replace(
    '-',
    '−',
  );
}
