// What this program assumes of the vendor's library, tried on a unit. They call the routines directly, past the guards.
import { MINUTE } from '../../../src-shared/time/duration';
import { BUFFER_READINGS, COLD_JUNCTION, INPUTS, type InputType } from '../../../src-shared/thermocouples/inputs';
import type { Clock } from '../../clock';
import { DriverError } from '../driver-error';
import type { ChannelReadings } from '../routines';
import { INFO_LINES, type Unit } from '../unit';

export interface Finding {
  held: boolean;
  seen: string;
}

export interface UnitCheck {
  assumption: string;
  /** Takes minutes. */
  slow?: boolean;
  run(unit: Unit, clock: Clock): Promise<Finding>;
}

const WAIT_STEP_MS = 100;
const WAIT_STEPS = 30;

function expecting(expected: unknown[], seen: unknown[]): Finding {
  return { held: expected.join() === seen.join(), seen: seen.join(', ') };
}

async function setChannels({ link }: Unit, types: (InputType | null)[], coldJunction: boolean): Promise<void> {
  await link.call('setChannel', COLD_JUNCTION, coldJunction ? 'K' : null);
  for (const input of INPUTS) await link.call('setChannel', input, types[input - 1] ?? null);
}

/** The first readings of these inputs. Empty where none comes within three seconds. */
async function firstReadings({ link }: Unit, clock: Clock, inputs: number[], deskew: boolean): Promise<number[][]> {
  const counters = inputs.map((): number[] => []);
  for (let step = 0; step < WAIT_STEPS && counters.some((each) => each.length === 0); step++) {
    await clock.sleep(WAIT_STEP_MS);
    const { channels, errorCode } = await link.call('readBuffered', inputs, deskew);
    if (errorCode !== undefined) throw new DriverError(errorCode);
    channels.forEach((channel, column) => counters[column]!.push(...channel.counters));
  }
  return counters;
}

async function waiting({ link }: Unit, input: number): Promise<ChannelReadings> {
  return (await link.call('readBuffered', [input], false)).channels[0]!;
}

async function vendorCodeOf(call: Promise<unknown>): Promise<string> {
  try {
    await call;
    return 'no error';
  } catch (error) {
    if (error instanceof DriverError) return `error ${error.vendorCode}`;
    throw error;
  }
}

export const UNIT_CHECKS: UnitCheck[] = [
  {
    assumption: 'The unit is variant 3, and its info lines agree with its info structure',
    async run(unit) {
      const lines = await Promise.all(INFO_LINES.map((line) => unit.infoLine(line).catch(() => '(failed)')));
      const { variant, serial, calibrationDate } = unit.info;
      const held = variant === 3 && lines[4] === serial && lines[5] === calibrationDate;
      return { held, seen: `variant ${variant}; lines ${lines.map((line) => `"${line}"`).join(' ')}` };
    },
  },
  {
    assumption: 'One K, eight K, and one X alone need 200, 900 and 100 ms',
    async run(unit) {
      const seen: number[] = [];
      for (const types of [['K'], INPUTS.map(() => 'K'), ['X']] as InputType[][]) {
        await setChannels(unit, types, false);
        seen.push(await unit.link.call('minimumIntervalMs'));
      }
      return expecting([200, 900, 100], seen);
    },
  },
  {
    assumption: 'The cold junction streams only when it is enabled',
    async run(unit, clock) {
      await setChannels(unit, ['K'], false);
      await unit.link.call('run', 200);
      const { errorCode } = await unit.link.call('readBuffered', [COLD_JUNCTION], false);
      await setChannels(unit, ['K'], true);
      await unit.link.call('run', 200);
      const [after] = await firstReadings(unit, clock, [COLD_JUNCTION], false);
      const before = errorCode === undefined ? 'no error' : `error ${errorCode}`;
      return expecting(['error 3', 'then readings'], [before, after!.length > 0 ? 'then readings' : 'then none']);
    },
  },
  {
    assumption:
      "The driver's Fahrenheit is right, and its Kelvin and Rankine are wrong (this program converts by itself)",
    async run(unit) {
      await setChannels(unit, [], true);
      const read: number[] = [];
      for (const scale of [0, 1, 2, 3]) read.push((await unit.link.call('getSingle', scale)).values[COLD_JUNCTION]!);
      const [c, f, k, r] = read as [number, number, number, number];
      const errors = [f - (c * 1.8 + 32), k - (c + 273), r - (c * 1.8 - 427.67)];
      const seen = read.map((value, index) => `${value.toFixed(2)} ${['°C', '°F', 'K', '°R'][index]}`).join(', ');
      return { held: errors.every((error, index) => Math.abs(error) < (index === 1 ? 0.075 : 0.2)), seen };
    },
  },
  {
    assumption: 'Times start at 0, and deskew adds 68 ms a channel at 50 Hz and 81 ms at 60 Hz',
    async run(unit, clock) {
      const firstTimes = async (mainsHz: 50 | 60, deskew: boolean): Promise<string> => {
        await unit.link.call('setMains', mainsHz);
        await setChannels(unit, ['K'], true);
        await unit.link.call('run', 200);
        return (await firstReadings(unit, clock, [COLD_JUNCTION, 1], deskew)).map(([time]) => time ?? 'none').join('/');
      };
      const seen = [await firstTimes(50, false), await firstTimes(50, true), await firstTimes(60, true)];
      return expecting(['0/0', '0/68', '0/81'], seen);
    },
  },
  {
    assumption: 'During a stream, a single reading gives error 5 and setting a channel stops the stream',
    async run(unit, clock) {
      await setChannels(unit, ['K'], true);
      await unit.link.call('run', 200);
      const single = await vendorCodeOf(unit.link.call('getSingle', 0));
      await unit.link.call('setChannel', 1, 'K');
      await clock.sleep(700);
      const stopped = (await waiting(unit, 1)).values.length === 0;
      return expecting(['error 5', 'stopped'], [single, stopped ? 'stopped' : 'still streaming']);
    },
  },
  {
    assumption: 'Left unread for 3 minutes at 200 ms, the buffer holds the last 600 readings',
    slow: true,
    async run(unit, clock) {
      await setChannels(unit, ['K'], true);
      await unit.link.call('run', 200);
      await clock.sleep(3 * MINUTE);
      const { counters } = await waiting(unit, 1);
      return {
        held: Math.abs(counters.length - BUFFER_READINGS) <= 1 && Math.abs(counters[0]! - MINUTE) <= 2000,
        seen: `${counters.length} readings, the first at ${counters[0] ?? 'no'} ms`,
      };
    },
  },
  // Last, because stopping this stream can take a minute.
  {
    assumption: 'Intervals of 1 ms and 100,000 ms become 200 and 65,535',
    async run(unit) {
      await setChannels(unit, ['K'], true);
      return expecting([200, 65_535], [await unit.link.call('run', 1), await unit.link.call('run', 100_000)]);
    },
  },
];
