import { INPUT_RANGES, type InputType } from '../../src-shared/thermocouples/inputs';
import { FROM_CELSIUS, convert, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';

export function typeName(type: InputType): string {
  return type === 'X' ? 'mV' : `Type ${type}`;
}

export function rangeText(type: InputType, unit: TemperatureUnit): string {
  const conversion = type === 'X' ? { unit: 'mV', scale: 1, offset: 0 } : FROM_CELSIUS[unit];
  const [low, high] = INPUT_RANGES[type].map((limit) =>
    String(Math.round(convert(limit, conversion))).replace('-', '−'),
  );
  return `${low} to ${high} ${conversion.unit}`;
}
