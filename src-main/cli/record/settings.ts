import { SECOND } from '../../../src-shared/time/duration';
import { messageOf, UsageError } from '../../../src-shared/basics/errors';
import { settingsProblem } from '../../../src-shared/run/channels';
import { parseSettings, SETTINGS_VERSION, type Settings } from '../../../src-shared/settings/schema';
import { unitDoubts } from '../../../src-shared/settings/unit-doubts';
import { readSettingsFile } from '../../settings-file';
import { durationFlag, type Flags } from '../arguments';
import { parseChannelFlags, parseMainsFlag, unitsFromFlags } from '../channel-flags';
import { tell } from '../output';

export const SETTINGS_OPTIONS = {
  settings: { type: 'string' },
  channel: { type: 'string', multiple: true },
  interval: { type: 'string' },
  keep: { type: 'string' },
  mains: { type: 'string' },
  unit: { type: 'string' },
  device: { type: 'string', multiple: true },
  simulate: { type: 'boolean' },
} as const;

/** Settings that are checked as far as they can be before any unit is opened. */
export interface SettingsRequest {
  converter: Settings['converter'];
  /** Absent: every connected unit. */
  serials: string[] | undefined;
  forUnits(serials: string[]): Settings;
}

export function settingsFromFlags(flags: Flags<typeof SETTINGS_OPTIONS>): SettingsRequest {
  if (flags.settings && flags.channel) throw new UsageError('Give --settings or --channel, not both.');
  if (!flags.settings && !flags.channel) throw new UsageError('Say what to record: --channel 1=K, or --settings FILE.');
  const file = flags.settings ? readSettingsFile(flags.settings) : undefined;
  if (file && flags.mains) throw new UsageError('--mains goes with --channel. A settings file sets it for each unit.');
  for (const doubt of file ? unitDoubts(file) : []) tell(`Warning: ${doubt}`);
  const channels = parseChannelFlags(flags.channel ?? []);
  const mainsHz = parseMainsFlag(flags.mains);
  const converter = flags.simulate ? 'simulated' : (file?.converter ?? 'usb');
  const serials = flags.device ? [...new Set(flags.device)] : file && Object.keys(file.units);
  const unknown = file && serials?.find((serial) => !Object.hasOwn(file.units, serial));
  if (unknown)
    throw new UsageError(
      `${flags.settings} has no settings for ${unknown}. It has: ${Object.keys(file.units).join(', ')}.`,
    );

  const forUnits = (chosen: string[]): Settings => {
    const settings = {
      ...file,
      version: SETTINGS_VERSION,
      converter,
      intervalMs:
        flags.interval === undefined ? (file?.intervalMs ?? SECOND) : durationFlag(flags.interval, '--interval'),
      keep: flags.keep ?? file?.keep,
      temperatureUnit: flags.unit?.replace('°', '').toUpperCase() ?? file?.temperatureUnit ?? 'C',
      units: file
        ? Object.fromEntries(chosen.map((serial) => [serial, file.units[serial]!]))
        : unitsFromFlags(chosen, channels, mainsHz),
    };
    const problem = settingsProblem(settings);
    if (problem) throw new UsageError(problem.message);
    try {
      return parseSettings(settings);
    } catch (error) {
      throw new UsageError(`${messageOf(error)}.`);
    }
  };
  // A wrong call is refused before the driver is touched.
  forUnits(serials ?? ['the unit']);
  return { converter, serials, forUnits };
}
