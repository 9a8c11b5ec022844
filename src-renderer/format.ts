import { formatFixed } from '../src-shared/basics/numbers';
import type { ChannelInfo } from '../src-shared/run/model';
import { conversionFor, convert, type TemperatureUnit } from '../src-shared/thermocouples/temperature-units';

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}

/** With a true minus sign, or a dash where there is no number. */
export function formatNumber(value: number | null, decimals: number): string {
  return value === null || !Number.isFinite(value) ? '–' : formatFixed(value, decimals).replace('-', '−');
}

export function decimalsOf(channel: Pick<ChannelInfo, 'quantity'>): number {
  return channel.quantity === 'other' ? 3 : 2;
}

/** A stored value in the display unit, without the unit. */
export function formatValue(value: number | null, channel: ChannelInfo, unit: TemperatureUnit): string {
  return formatNumber(value === null ? null : convert(value, conversionFor(channel, unit)), decimalsOf(channel));
}
