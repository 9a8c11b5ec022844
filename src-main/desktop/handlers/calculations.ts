import { planProcessing, settingsStreams, withKeys } from '../../../src-shared/calculations/plan';
import { Tc08Error } from '../../../src-shared/basics/errors';
import type { Calculations } from '../../../src-shared/ipc/calculations';
import { LIVE } from '../../../src-shared/ipc/names';
import type { Processing } from '../../../src-shared/calculations/schema';
import { averageOf, previewProcessing } from '../../calculations/preview';
import { ProbeWatcher } from '../../probes/probe-watcher';
import { storedProcessing } from '../../calculations/recalculate';
import { rawStreamsOf } from '../../calculations/replay';
import { runJob } from '../../jobs/run-job';
import { readRecording } from '../../recording/reader';
import type { Feature } from '../desktop';

/** Calibration, scaling, filters and formulas, for the live channels and for open recordings; and the probe hints. */
export const derived: Feature = ({ session, runs, ipc, menu, notices, beforeExit }) => {
  let job: { abort: AbortController; done: Promise<void> } | undefined;

  function calculationsOf(run: string): Calculations {
    if (run !== LIVE) {
      return readRecording(runs.pathOf(run), (reader) => ({
        processing: storedProcessing(reader),
        rawStreams: rawStreamsOf(reader),
        temperatureUnit: reader.info.temperatureUnit,
      }));
    }
    const { settings } = session;
    if (!settings) throw new Tc08Error('not-set-up', 'Set up a channel first.');
    const { processing = {}, temperatureUnit } = settings;
    return { processing, rawStreams: settingsStreams(settings), temperatureUnit };
  }

  async function recalculate(run: string, processing: Processing): Promise<void> {
    if (job) throw new Tc08Error('busy', 'Another recording is being recalculated. Wait until that is done.');
    const abort = new AbortController();
    const onProgress = (fraction: number): void => ipc.push('calculations.progress', fraction);
    const done = runJob('recalculate', { path: runs.pathOf(run), processing }, { signal: abort.signal, onProgress });
    job = { abort, done };
    await done.finally(() => (job = undefined));
    runs.emit('changed', run);
  }

  ipc.handle('calculations.get', (run) => {
    const calculations = calculationsOf(run);
    return { ...calculations, processing: withKeys(calculations.processing, calculations.rawStreams) };
  });
  ipc.handle('calculations.preview', ({ run, processing }) =>
    runs.read(run, (source) => previewProcessing(source, processing)),
  );
  ipc.handle('calculations.average', ({ run, channel, ...range }) =>
    runs.read(run, (source) => averageOf(source, channel, range)),
  );
  ipc.handle('calculations.apply', ({ run, processing }) =>
    run === LIVE ? session.amend({ processing }) : recalculate(run, processing),
  );
  ipc.handle('calculations.cancel', () => job?.abort.abort());
  beforeExit.push(async () => {
    job?.abort.abort();
    await Promise.allSettled(job ? [job.done] : []);
  });

  session.on('configured', (settings) => {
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
    label: 'Calculations…',
    enabled: () => runs.tabs.active !== LIVE || session.settings !== null,
    run: () => ipc.push('command', 'calculations'),
  });

  const watcher = ProbeWatcher.attach(session);
  watcher.on('changed', () => ipc.push('probes.hints', watcher.hints));
  ipc.handle('probes.hints', () => watcher.hints);
};
