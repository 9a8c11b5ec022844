import { formatDuration } from '../../../src-shared/duration';
import { Tc08Error } from '../../../src-shared/errors';
import { plural } from '../../../src-shared/numbers';
import { openDriver } from '../../driver/open-driver';
import { Simulator } from '../../driver/simulator/simulator';
import { refuseExisting } from '../../files';
import { Session } from '../../session/session';
import { durationFlag, parseCommand, required } from '../arguments';
import { chooseUnits } from '../choose-units';
import { tell } from '../output';
import type { RecordAddon } from '../record-addons/addon';
import { formulas } from '../record-addons/formulas';
import { alarms } from '../record-addons/alarms';
import { autoExport } from '../record-addons/auto-export';
import { feed } from '../record-addons/feed';
import { SETTINGS_OPTIONS, settingsFromFlags } from '../record-settings';
import { stopSignal } from '../signals';

const ADDONS: RecordAddon[] = [formulas, alarms, autoExport, feed];

export const usage = `tc08 record --out run.tc08 (--settings FILE | --channel 1=K --channel 2=T:Oven …) [options]
  Records until the duration is up, or until Ctrl+C.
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
} as const;

export async function run(args: string[]): Promise<void> {
  const { flags } = parseCommand(
    args,
    Object.assign({}, ...ADDONS.map((addon) => addon.options), OPTIONS) as typeof OPTIONS,
  );
  const out = required(flags.out, '--out');
  const durationMs = flags.duration === undefined ? undefined : durationFlag(flags.duration, '--duration');
  const request = settingsFromFlags(flags);
  if (!flags.force) refuseExisting(out);

  const stop = stopSignal();
  const simulator = new Simulator();
  const session = new Session({
    openDriver: (converter) => openDriver({ simulate: converter === 'simulated' && simulator }),
  });
  const endings: ((() => Promise<void>) | undefined)[] = [];
  try {
    for (const addon of ADDONS) endings.push(await addon.attach?.(session, flags));
    const units = chooseUnits(await session.discover(request.converter, { wanted: request.serials }), request.serials);
    const settings = ADDONS.reduce(
      (current, addon) => addon.amendSettings?.(current, flags) ?? current,
      request.forUnits(units.map((unit) => unit.serial)),
    );
    await session.configure(settings);
    const failed = session.status().units.find((unit) => unit.problem);
    if (failed) throw new Tc08Error('no-unit', `${failed.serial}: ${failed.problem}`);
    if (stop.aborted) return;

    session.on('event', ({ stream, message, end }) =>
      tell(`${stream ?? ''} ${typeof end === 'number' ? 'is back.' : message}`.trim()),
    );
    session.on('recording-stopped', ({ scans, path }) => tell(`Recorded ${plural(scans, 'scan')} to ${path}.`));
    session.startRecording(out, { force: flags.force, limit: { durationMs } });
    const source = settings.converter === 'simulated' ? 'SIMULATED ' : '';
    tell(
      `Recording ${source}${Object.keys(settings.units).join(', ')} every ${formatDuration(settings.intervalMs)} to ${out}.`,
    );
    await new Promise((resolve) => {
      session.once('recording-stopped', resolve);
      stop.addEventListener('abort', resolve);
    });
  } finally {
    await session.close();
    for (const ending of endings) await ending?.();
  }
}
