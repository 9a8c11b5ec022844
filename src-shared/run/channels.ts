import { COLD_JUNCTION_COLOR, traceColor } from './colors';
import { formatDuration } from '../time/duration';
import {
  COLD_JUNCTION,
  CONVERSION_MS,
  INPUTS,
  type Input,
  type InputType,
  type MainsHz,
} from '../thermocouples/inputs';
import { channelKey, type ChannelInfo } from './model';

export const MAX_NAME_LENGTH = 80;
export const SLOWEST_STREAM_MS = 2000;

interface Appearance {
  name: string;
  color: string;
}

interface UnitLayout {
  name?: string;
  mainsHz: MainsHz;
  coldJunction: Appearance;
  channels: Partial<Record<`${Input}`, Appearance & { type: InputType }>>;
}

export interface Layout {
  intervalMs: number;
  units: Record<string, UnitLayout>;
}

export interface SettingsProblem {
  path: (string | number)[];
  message: string;
}

export function newUnit(mainsHz: MainsHz): UnitLayout {
  return { mainsHz, coldJunction: { name: defaultName(COLD_JUNCTION), color: COLD_JUNCTION_COLOR }, channels: {} };
}

export function defaultName(input: number): string {
  return input === COLD_JUNCTION ? 'Cold junction' : `Channel ${input}`;
}

export function newChannel(input: Input, type: InputType, unitIndex: number): Appearance & { type: InputType } {
  // Each further unit starts three colours on, so that the same input of two units differs.
  return { type, name: defaultName(input), color: traceColor(input - 1 + 3 * unitIndex) };
}

export function usedInputs(unit: UnitLayout): Input[] {
  return INPUTS.filter((input) => unit.channels[input]);
}

/** Units stream at least every 2 s, so that the monitor and alarms stay live: a whole fraction of a long interval. */
export function streamInterval({ intervalMs }: Pick<Layout, 'intervalMs'>): number {
  return Math.round(intervalMs / Math.ceil(intervalMs / SLOWEST_STREAM_MS));
}

/** Every used input takes one conversion, and so does the cold junction. Units convert side by side. */
export function minimumInterval(units: Layout['units']): number {
  return CONVERSION_MS * (1 + Math.max(1, ...Object.values(units).map((unit) => usedInputs(unit).length)));
}

/**
 * Each unit's channels: its inputs, then its cold junction. With several units, a name that is still the default or
 * that two units share gets the unit's name, or else its serial, in front.
 */
export function channelsByUnit(units: Layout['units']): Map<string, ChannelInfo[]> {
  const plain = Object.entries(units).map(([serial, unit]) => [serial, channelsOf(serial, unit)] as const);
  const uses = new Map<string, number>();
  for (const { name } of plain.flatMap(([, channels]) => channels)) uses.set(name, (uses.get(name) ?? 0) + 1);
  const needsSerial = ({ name, input }: ChannelInfo): boolean =>
    plain.length > 1 && (name === defaultName(input!) || uses.get(name)! > 1);
  return new Map(
    plain.map(([serial, channels]) => [
      serial,
      channels.map((channel) =>
        needsSerial(channel) ? { ...channel, name: `${units[serial]!.name ?? serial} ${channel.name}` } : channel,
      ),
    ]),
  );
}

function channelsOf(serial: string, unit: UnitLayout): ChannelInfo[] {
  const describe = (input: number, { name, color }: Appearance, type?: InputType): ChannelInfo => ({
    key: channelKey(serial, input),
    name,
    color,
    input,
    ...(type && { type }),
    ...(type === 'X' ? { unit: 'mV', quantity: 'other' } : { unit: '°C', quantity: 'temperature' }),
  });
  return [
    ...usedInputs(unit).map((input) => describe(input, unit.channels[input]!, unit.channels[input]!.type)),
    describe(COLD_JUNCTION, unit.coldJunction),
  ];
}

/** The first reason why these units cannot be recorded at this interval. */
export function settingsProblem({ intervalMs, units }: Layout): SettingsProblem | null {
  if (Object.keys(units).length === 0) return { path: ['units'], message: 'Choose at least one unit.' };
  for (const [serial, unit] of Object.entries(units)) {
    const path = ['units', serial, 'channels'];
    if (usedInputs(unit).length === 0) return { path, message: `Set up at least one channel of ${serial}.` };
    if (unit.name && Object.entries(units).some(([other, { name = other }]) => other !== serial && name === unit.name))
      return {
        path: ['units', serial, 'name'],
        message: `Two units are named "${unit.name}". Give each its own name.`,
      };
    const names = channelsOf(serial, unit).map((channel) => channel.name);
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice) return { path, message: `Two channels are named "${twice}". Give each its own name.` };
  }
  const minimum = minimumInterval(units);
  if (intervalMs >= minimum) return null;
  return {
    path: ['intervalMs'],
    message:
      `An interval of ${formatDuration(intervalMs)} is too short: the minimum for these channels is ${minimum} ms ` +
      `(${CONVERSION_MS} ms for each input and for the cold junction).`,
  };
}
