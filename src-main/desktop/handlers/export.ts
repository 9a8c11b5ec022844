import { basename, extname } from 'node:path';
import { app, dialog, shell } from 'electron';
import * as z from 'zod';
import { codeOf, messageOf } from '../../../src-shared/basics/errors';
import { excelStyleFor, FORMAT_NAMES, FORMATS, type ExportOptions } from '../../../src-shared/formats/export';
import { LIVE } from '../../../src-shared/ipc/names';
import { plural } from '../../../src-shared/basics/numbers';
import { exportStyleSchema } from '../../../src-shared/settings/auto-export';
import { settingsSchema } from '../../../src-shared/settings/schema';
import { describeCondition } from '../../alarms/detectors/create';
import { sceneOf } from '../../alarms/scene';
import { AutoExport, exportPathFor, type ExportOrder } from '../../export/auto-export';
import type { AlarmSetup } from '../../export/report/report';
import { refuseExisting, unusedPath, writeFileAtomically } from '../../files';
import { runJob, type JobOptions } from '../../jobs/run-job';
import { readRecording } from '../../recording/reader';
import type { Feature } from '../desktop';
import { printReport } from '../print-report';

type Order = ExportOrder & { options: ExportOptions; force?: boolean };

const lastExportSchema = z.object({
  format: z.enum(FORMAT_NAMES),
  styles: z.partialRecord(z.enum(FORMAT_NAMES), exportStyleSchema),
});

/** The alarms in a recording's settings. An imported run has no settings. */
function alarmsOf({ recording, options }: Omit<Order, 'format'>): AlarmSetup[] | undefined {
  const settings = settingsSchema.safeParse(readRecording(recording, (reader) => reader.settings())).data;
  if (!settings) return undefined;
  const scene = { ...sceneOf(settings), unit: options.temperatureUnit ?? settings.temperatureUnit };
  return (settings.alarms ?? [])
    .filter(({ off }) => !off)
    .map(({ name, when, severity, holdOffMs }) => ({
      name,
      condition: describeCondition(when, scene),
      severity,
      holdOffMs,
    }));
}

/** Makes the file, and says what went into it. */
async function make({ format, ...order }: Order, job: JobOptions): Promise<string> {
  if (format !== 'pdf') return plural((await runJob('export', { ...order, format }, job)).rows, 'row');
  const alarms = alarmsOf(order);
  const pdf = await printReport(await runJob('report', { ...order, alarms }, job));
  job.signal?.throwIfAborted();
  if (!order.force) refuseExisting(order.out);
  writeFileAtomically(order.out, pdf);
  return 'the report';
}

/** The export dialog's requests, and the automatic exports. */
export const exporting: Feature = ({ session, runs, ipc, menu, notices, windows, preferences, beforeExit }) => {
  const last = preferences.entry('export', lastExportSchema, { format: 'csv', styles: {} });
  const running = new Set<Promise<void>>();
  let started = 0;
  let preview: AbortController | undefined;

  /** A banner shows the progress, so that the run stays in view. Resolves to nothing if the user cancels. */
  async function withProgress(order: Order): Promise<string | undefined> {
    const id = `exporting-${started++}`;
    const cancel = new AbortController();
    const actions = [{ label: 'Cancel', run: () => cancel.abort() }];
    const onProgress = (fraction: number): void => {
      const text = `Exporting ${basename(order.out)}: ${Math.floor(fraction * 100)} %`;
      notices.show({ id, level: 'info', text, actions, dismissible: false });
    };
    onProgress(0);
    try {
      return await make(order, { signal: cancel.signal, onProgress });
    } catch (error) {
      if (cancel.signal.aborted) return undefined;
      throw error;
    } finally {
      notices.clear(id);
    }
  }

  function announce(id: string, text: string, path: string): void {
    const actions = [{ label: 'Show in folder', run: () => shell.showItemInFolder(path) }];
    notices.show({ id, level: 'info', text, actions });
  }

  // Word of a finished export goes when the user moves on, so that it does not take the chart's room for days.
  const moveOn = (): void => notices.clear('exported');
  runs.on('tabs', moveOn);
  session.on('recording-started', moveOn);

  async function exportNow(order: Order): Promise<void> {
    notices.clear('export');
    notices.clear('exported');
    try {
      const content = await withProgress(order);
      if (content) announce('exported', `Exported ${content} to ${basename(order.out)}.`, order.out);
    } catch (error) {
      notices.show({ id: 'export', level: 'error', text: `The export failed. ${messageOf(error)}` });
    }
  }

  ipc.handle('export.defaults', () => ({ ...last.get(), excel: excelStyle() }));
  ipc.handle('export.automate', ({ autoExport, liveCsv }) => session.amend({ autoExport, liveCsv }));
  ipc.handle('export.preview', async ({ run, format, options }) => {
    preview?.abort();
    const { signal } = (preview = new AbortController());
    try {
      return await runJob('export preview', { recording: runs.pathOf(run), format, options }, { signal });
    } catch (error) {
      // A newer request has taken its place.
      if (codeOf(error) === 'cancelled') return { text: '' };
      throw error;
    }
  });
  ipc.handle('export.start', async ({ run, format, options }) => {
    const recording = runs.pathOf(run);
    const { label, extensions } = FORMATS[format];
    const { filePath } = await dialog.showSaveDialog(windows.main, {
      defaultPath: exportPathFor(recording, format),
      filters: [{ name: label, extensions: [...extensions] }],
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    if (!filePath) return false;
    // The user has agreed to replace only the very name that they gave, and no recording has one of these extensions.
    const force = extensions.includes(extname(filePath).slice(1).toLowerCase());
    const out = force ? filePath : unusedPath(`${filePath}.${extensions[0]}`);
    const work = exportNow({ recording, format, out, options, force }).finally(() => running.delete(work));
    running.add(work);
    // The range, the channels and the unit belong to the one run.
    const { range: _range, channels: _channels, temperatureUnit: _unit, ...style } = options;
    last.set({ format, styles: { ...last.get().styles, [format]: style } });
    return true;
  });

  let exported: string[] = [];
  let exportedFrom = '';
  const automatic = new AutoExport(session, {
    async export(order) {
      if (!(await withProgress(order))) return;
      exported = [...(order.recording === exportedFrom ? exported : []), basename(order.out)];
      exportedFrom = order.recording;
      announce('auto-export', `Exported automatically to ${exported.join(', ')}.`, order.out);
    },
    failed: (text) => notices.show({ id: 'auto-export-failed', level: 'error', text }),
    liveProblem: (text) =>
      text ? notices.show({ id: 'live-csv', level: 'warning', text }) : notices.clear('live-csv'),
  });
  beforeExit.push(async () => {
    await Promise.all([automatic.settled(), ...running]);
  });

  menu.add(
    'File',
    {
      order: 10,
      label: 'Export…',
      accelerator: 'CmdOrCtrl+E',
      enabled: () => runs.tabs.active !== LIVE || session.recording !== null,
      run: () => ipc.push('command', 'export'),
    },
    {
      order: 11,
      label: 'Automatic export…',
      enabled: () => session.settings !== null,
      run: () => ipc.push('command', 'auto-export'),
    },
  );
};

/** Excel follows the region's formats, not the language of the menus. */
function excelStyle(): ReturnType<typeof excelStyleFor> {
  const { LC_ALL, LC_NUMERIC, LANG } = process.env;
  const posix = process.platform === 'linux' && /^[a-z]{2,3}_[A-Z]{2}/.exec(LC_ALL || LC_NUMERIC || LANG || '')?.[0];
  const locale = posix ? posix.replace('_', '-') : app.getSystemLocale();
  return excelStyleFor(/^[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2})?/.exec(locale)?.[0] ?? 'en');
}
