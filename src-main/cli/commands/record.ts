import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Tc08Error, UsageError } from '../../../src-shared/basics/errors';
import { openDriver } from '../../driver/open-driver';
import { fileError, refuseExisting, unusedPath } from '../../files';
import { refuseIfBeingRecorded } from '../../recording/write-lock';
import { RunControl } from '../../runs/run-control';
import { readInterrupted } from '../../session/interrupted';
import { Session } from '../../session/session';
import { durationFlag, parseCommand, required, type Flags } from '../arguments';
import { requireUnits, simulatorFor } from '../choose-units';
import { tell } from '../output';
import type { RecordAddon } from '../record-addons/addon';
import { formulas } from '../record-addons/formulas';
import { alarms } from '../record-addons/alarms';
import { autoExport } from '../record-addons/auto-export';
import { feed } from '../record-addons/feed';
import { SETTINGS_OPTIONS, settingsFromFlags } from '../record-settings';
import { report } from '../reporter';
import { runToEnd } from '../run-to-end';
import { stopSignal } from '../signals';

const ADDONS: RecordAddon[] = [formulas, alarms, autoExport, feed];

export const usage = `tc08 record --out run.tc08 (--settings FILE | --channel 1=K --channel 2=T:Oven …) [options]
tc08 record --out run.tc08 --resume [--duration 2h]
  Records until the duration is up, or until Ctrl+C.
  --resume                     go on in the same file; if there is none, start it from --settings or --channel
  --fallback FOLDER            where to go on if the file cannot be written for 10 s
  --channel INPUT=TYPE[:NAME]  input 1 to 8; type B E J K N R S T, or X for millivolts
  --interval 500ms             time between scans (1s)
  --keep last|mean             what an interval over 2 s keeps (last)
  --duration 2h                counted from the first scan
  --device SERIAL              a unit to use; repeat it for more (every connected unit)
  --mains 50|60                mains rejection (50)
  --unit C|F|K|R               the temperature unit for viewing and export (C)
  --simulate                   use the simulator
  --force                      replace the output file
${ADDONS.flatMap((addon) => addon.usage.map((line) => `  ${line}`)).join('\n')}`;

const OPTIONS = {
  ...SETTINGS_OPTIONS,
  out: { type: 'string' },
  duration: { type: 'string' },
  force: { type: 'boolean' },
  resume: { type: 'boolean' },
  fallback: { type: 'string' },
} as const;

/** A call that has been checked as far as it can be without a unit. */
interface Start {
  serials: string[] | undefined;
  begin(session: Session, control: RunControl, stop: AbortSignal): Promise<void>;
}

export async function run(args: string[]): Promise<void> {
  const { flags } = parseCommand(
    args,
    Object.assign({}, ...ADDONS.map((addon) => addon.options), OPTIONS) as typeof OPTIONS,
  );
  const out = required(flags.out, '--out');
  const durationMs = flags.duration === undefined ? undefined : durationFlag(flags.duration, '--duration');
  if (existsSync(out) && statSync(out).isDirectory())
    throw new UsageError(`--out ${out} is a folder. Name a file in it, such as ${join(out, 'run.tc08')}.`);
  if (flags.resume && flags.force)
    throw new UsageError('--resume keeps the file and --force replaces it. Give one of them.');
  const resuming = flags.resume && (existsSync(out) || !(flags.settings || flags.channel));
  const start = resuming ? resumed(out, flags, durationMs) : fresh(out, flags, durationMs);
  if (flags.fallback) requireWritable(flags.fallback, 'fall back on');

  const stop = stopSignal();
  const simulator = simulatorFor(start.serials);
  const session = new Session({
    openDriver: (converter) => openDriver({ simulate: converter === 'simulated' && simulator }),
  });
  const control = new RunControl(session, (name) =>
    unusedPath(session.settings?.runs?.name ? join(dirname(out), `${name}.tc08`) : out),
  );
  report(session, control);
  const endings: ((() => Promise<void>) | undefined)[] = [];
  try {
    for (const addon of ADDONS) endings.push(await addon.attach?.(session, flags));
    await start.begin(session, control, stop);
    await runToEnd(session, control, { stop, fallback: flags.fallback });
  } finally {
    try {
      await session.close();
    } finally {
      for (const ending of endings) await ending?.();
    }
  }
}

function fresh(out: string, flags: Flags<typeof OPTIONS>, durationMs: number | undefined): Start {
  const { converter, serials, forUnits } = settingsFromFlags(flags);
  refuseIfBeingRecorded(out);
  if (!flags.force) refuseExisting(out);
  requireWritable(dirname(out), 'record into');
  return {
    serials,
    async begin(session, control, stop) {
      const discovery = await session.discover(converter, { wanted: serials, signal: stop });
      if (stop.aborted) return;
      const units = await requireUnits(discovery, serials);
      const plain = forUnits(units.map((unit) => unit.serial));
      await session.configure(
        ADDONS.reduce((settings, addon) => addon.amendSettings?.(settings, flags) ?? settings, plain),
      );
      const failed = session.status().units.find((unit) => unit.problem);
      if (failed) throw new Tc08Error('no-unit', `${failed.serial}: ${failed.problem}`);
      if (!stop.aborted) control.start({ path: out, force: flags.force, durationMs });
    },
  };
}

function resumed(out: string, flags: Flags<typeof OPTIONS>, durationMs: number | undefined): Start {
  const interrupted = readInterrupted(out);
  const { converter, units } = interrupted.settings;
  if (flags.simulate && converter !== 'simulated')
    throw new UsageError(`${out} has real readings, so it cannot go on with --simulate.`);
  const unused = [...Object.keys(SETTINGS_OPTIONS), 'formula', 'alarm', 'export', 'live-csv'].filter(
    (flag) => flag !== 'simulate' && flag in flags,
  );
  if (unused.length > 0) tell(`Resuming with the settings stored in ${out}, not with --${unused.join(', --')}.`);
  const serials = Object.keys(units);
  return {
    serials,
    async begin(session, control, stop) {
      const discovery = await session.discover(converter, { wanted: serials, signal: stop });
      if (stop.aborted) return;
      // One unit that is absent must not keep the others from being recorded.
      if (!discovery.units.some(({ serial }) => serials.includes(serial))) await requireUnits(discovery, serials);
      await control.resume(interrupted, { durationMs });
    },
  };
}

function requireWritable(folder: string, action: string): void {
  try {
    accessSync(join(folder, '.'), constants.W_OK);
  } catch (error) {
    throw fileError(action, folder, error);
  }
}
