import { planProcessing, settingsStreams, withKeys } from '../../../src-shared/calculations/plan';
import { Tc08Error } from '../../../src-shared/basics/errors';
import type { Calculations } from '../../../src-shared/ipc/calculations';
import { LIVE } from '../../../src-shared/ipc/names';
import { usedInputs } from '../../../src-shared/run/channels';
import { describeUnknown, editedSettings, type RunEdit } from '../../../src-shared/run/edit';
import { channelKey } from '../../../src-shared/run/model';
import type { InputType } from '../../../src-shared/thermocouples/inputs';
import { runJob } from '../../jobs/run-job';
import type { Desktop } from '../desktop';

/** Names, sensors, calibration, filters and formulas, for the live channels and for open recordings. */
export function handleCalculations({ station, runs, ipc, menu, notices, beforeExit }: Desktop): void {
  let job: { abort: AbortController; done: Promise<unknown> } | undefined;

  async function calculationsOf(run: string): Promise<Calculations> {
    if (run !== LIVE) return runs.read(run, 'calculations');
    const { settings } = station;
    if (!settings) throw new Tc08Error('not-set-up', 'Set up a channel first.');
    const { processing = {}, temperatureUnit } = settings;
    return { processing, rawStreams: station.recordedStreams ?? settingsStreams(settings), temperatureUnit };
  }

  async function editFile(run: string, edit: RunEdit): Promise<void> {
    if (job) throw new Tc08Error('busy', 'Another recording is being recalculated. Wait until that is done.');
    const abort = new AbortController();
    const onProgress = (fraction: number): void => ipc.push('calculations.progress', fraction);
    const done = runJob('edit', { path: runs.pathOf(run), ...edit }, { signal: abort.signal, onProgress });
    job = { abort, done };
    const { unknown } = await done.finally(() => (job = undefined));
    runs.emit('changed', run);
    if (unknown.length > 0)
      notices.show({ id: 'uncorrected', level: 'warning', text: unknown.map(describeUnknown).join(' ') });
  }

  function editLive(edit: RunEdit, types: Record<string, InputType>): Promise<void> {
    if (!station.settings) throw new Tc08Error('not-set-up', 'Set up a channel first.');
    const settings = editedSettings(station.settings, edit);
    for (const [serial, unit] of Object.entries(settings.units))
      for (const input of usedInputs(unit))
        unit.channels[input]!.type = types[channelKey(serial, input)] ?? unit.channels[input]!.type;
    return station.change(settings, edit.reason);
  }

  ipc.handle('calculations.get', async (run) => {
    const calculations = await calculationsOf(run);
    return { ...calculations, processing: withKeys(calculations.processing, calculations.rawStreams) };
  });
  ipc.handle('calculations.preview', ({ run, processing }) => runs.read(run, 'previewProcessing', processing));
  ipc.handle('calculations.average', ({ run, channel, ...range }) => runs.read(run, 'averageOf', channel, range));
  ipc.handle('run.edit', ({ run, types = {}, ...edit }) =>
    run === LIVE ? editLive(edit, types) : editFile(run, edit),
  );
  ipc.handle('calculations.cancel', () => job?.abort.abort());
  beforeExit.push(async () => {
    job?.abort.abort();
    await Promise.allSettled(job ? [job.done] : []);
  });

  station.on('configured', ({ settings }) => {
    const { idle } = planProcessing(settings.processing, settingsStreams(settings));
    if (idle.length === 0) return notices.clear('calculations');
    const more = idle.length > 1 ? ` So are ${idle.length - 1} more.` : '';
    const review = (): void => {
      runs.activate(LIVE);
      ipc.push('command', 'calculations');
    };
    notices.show({
      id: 'calculations',
      level: 'warning',
      text: idle[0]!.message + more,
      actions: [{ label: 'Review', run: review }],
    });
  });

  menu.add('Run', {
    order: 40,
    label: 'Calibration and formulas…',
    enabled: () => runs.tabs.active !== LIVE || station.settings !== null,
    run: () => ipc.push('command', 'calculations'),
  });
}
