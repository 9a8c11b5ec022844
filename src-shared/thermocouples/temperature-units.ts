export const TEMPERATURE_UNITS = ['C', 'F', 'K', 'R'] as const;
export type TemperatureUnit = (typeof TEMPERATURE_UNITS)[number];

/** shown = stored × scale + offset */
export interface Conversion {
  unit: string;
  scale: number;
  offset: number;
}

export const FROM_CELSIUS: Record<TemperatureUnit, Conversion> = {
  C: { unit: '°C', scale: 1, offset: 0 },
  F: { unit: '°F', scale: 1.8, offset: 32 },
  K: { unit: 'K', scale: 1, offset: 273.15 },
  R: { unit: '°R', scale: 1.8, offset: 491.67 },
};

export function conversionFor(
  channel: { unit: string; quantity: 'temperature' | 'difference' | 'other' },
  temperatureUnit: TemperatureUnit,
): Conversion {
  if (channel.quantity === 'other') return { unit: channel.unit, scale: 1, offset: 0 };
  const { unit, scale, offset } = FROM_CELSIUS[temperatureUnit];
  return { unit: channel.unit.replace('°C', unit), scale, offset: channel.quantity === 'temperature' ? offset : 0 };
}

export function convert(value: number, { scale, offset }: Conversion): number {
  return value * scale + offset;
}

export function convertBack(shown: number, { scale, offset }: Conversion): number {
  return (shown - offset) / scale;
}
