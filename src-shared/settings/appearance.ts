import { newChannel, newUnit } from '../run/channels';
import type { Input } from '../thermocouples/inputs';

type Fields = Record<string, unknown>;

/** Gives unchecked settings the wizard's names and colours where they have none. What is malformed stays as it is. */
export function withAppearance(settings: unknown): unknown {
  if (!isFields(settings)) return settings;
  const units = mapFields(settings.units, (unit, _, unitIndex) => {
    const { coldJunction = {} } = unit;
    return {
      ...unit,
      coldJunction: isFields(coldJunction) ? { ...newUnit(50).coldJunction, ...coldJunction } : coldJunction,
      channels: mapFields(unit.channels, (channel, input) => {
        const { name, color } = newChannel(Number(input) as Input, 'K', unitIndex);
        return { name, color, ...channel };
      }),
    };
  });
  return { ...settings, units };
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function mapFields(record: unknown, change: (entry: Fields, key: string, index: number) => Fields): unknown {
  if (!isFields(record)) return record;
  return Object.fromEntries(
    Object.entries(record).map(([key, entry], index) => [key, isFields(entry) ? change(entry, key, index) : entry]),
  );
}
