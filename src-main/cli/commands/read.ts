import { messageOf, Tc08Error, UsageError } from '../../../src-shared/basics/errors';
import { COLD_JUNCTION, type Input, type InputType } from '../../../src-shared/thermocouples/inputs';
import { formatFixed } from '../../../src-shared/basics/numbers';
import type { ReadingState } from '../../../src-shared/run/readings';
import { channelsByUnit } from '../../../src-shared/run/channels';
import { conversionFor, convert, TEMPERATURE_UNITS } from '../../../src-shared/thermocouples/temperature-units';
import { UnitPool } from '../../acquisition/unit-pool';
import { openDriver } from '../../driver/open-driver';
import { parseCommand } from '../arguments';
import { parseChannelFlags, parseMainsFlag, unitsFromFlags } from '../channel-flags';
import { requireUnits, simulatorFor } from '../choose-units';
import { formatTable, print, printJson, tell } from '../output';

export const usage = `tc08 read --channel 1=K --channel 2=T:Oven … [options]
  Takes one reading of each channel and of the cold junction.
  --channel INPUT=TYPE[:NAME]  input 1 to 8; type B E J K N R S T, or X for millivolts
  --device SERIAL              a unit to use; repeat it for more (every connected unit)
  --mains 50|60                mains rejection (50)
  --unit C|F|K|R               the temperature unit (C)
  --simulate                   use the simulator
  --json                       print JSON`;

const OPTIONS = {
  channel: { type: 'string', multiple: true },
  device: { type: 'string', multiple: true },
  mains: { type: 'string' },
  unit: { type: 'string', default: 'C' },
  simulate: { type: 'boolean' },
  json: { type: 'boolean' },
} as const;

interface Row {
  serial: string;
  simulated: boolean;
  input: number;
  type: InputType | null;
  name: string;
  state: ReadingState;
  value: number | null;
  unit: string;
}

export async function run(args: string[]): Promise<void> {
  const { flags } = parseCommand(args, OPTIONS);
  if (!flags.channel) throw new UsageError('Say what to read, such as --channel 1=K.');
  const channels = parseChannelFlags(flags.channel);
  const mainsHz = parseMainsFlag(flags.mains);
  const temperatureUnit = TEMPERATURE_UNITS.find((each) => each === flags.unit.replace('°', '').toUpperCase());
  if (!temperatureUnit) throw new UsageError(`--unit ${flags.unit}: use one of ${TEMPERATURE_UNITS.join(' ')}.`);
  const wanted = flags.device && [...new Set(flags.device)];

  const pool = new UnitPool(() => openDriver({ simulate: flags.simulate && simulatorFor(wanted) }));
  try {
    const serials = (await requireUnits(await pool.discover({ wanted }), wanted)).map((unit) => unit.serial);
    const layouts = channelsByUnit(unitsFromFlags(serials, channels, mainsHz));
    const readUnit = async (serial: string): Promise<Row[]> => {
      const device = pool.take(serial)!;
      await device.configure({
        mainsHz,
        channels: Object.fromEntries(channels.map(({ input, type }) => [input, type])),
      });
      const readings = await device.readSingle();
      return layouts.get(serial)!.map((channel) => {
        const input = channel.input!;
        const { state, value } = input === COLD_JUNCTION ? readings.coldJunction! : readings.channels[input as Input]!;
        const conversion = conversionFor(channel, temperatureUnit);
        return {
          serial,
          simulated: device.info.simulated,
          input,
          type: channel.type ?? null,
          name: channel.name,
          state,
          value: value === null ? null : Number(convert(value, conversion).toFixed(decimalsOf(channel.type))),
          unit: conversion.unit,
        };
      });
    };
    // One unit's failure does not cost the others' readings.
    const results = await Promise.allSettled(serials.map(readUnit));
    const rows = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
    if (rows.length > 0) show(rows, flags.json);
    const failures = results.flatMap((result, index) =>
      result.status === 'rejected' ? `${serials[index]}: ${messageOf(result.reason)}` : [],
    );
    if (failures.length > 0) throw new Tc08Error('driver', failures.join('\n'));
  } finally {
    await pool.close();
  }
}

function decimalsOf(type: InputType | null | undefined): number {
  return type === 'X' ? 4 : 3;
}

function show(rows: Row[], json: boolean | undefined): void {
  if (json) return printJson(rows);
  if (rows[0]!.simulated) tell('These readings are SIMULATED.');
  const text = ({ state, value, type, unit }: Row): string =>
    value === null ? state : `${formatFixed(value, decimalsOf(type))} ${unit}`;
  print(formatTable(rows.map((row) => [row.name, text(row)])));
}
