import type { ChannelInfo } from '../../src-shared/run/model';
import { conversionFor, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';

/** What one band can be for: 5 °C is not the same limit for a temperature as for a difference. */
export function kindOf(channel: ChannelInfo, temperatureUnit: TemperatureUnit): string {
  const { unit } = conversionFor(channel, temperatureUnit);
  return channel.quantity === 'difference' ? `${unit} difference` : unit || 'no unit';
}
