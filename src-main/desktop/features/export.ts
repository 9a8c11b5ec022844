import { basename } from 'node:path';
import { dialog, shell } from 'electron';
import { LIVE } from '../../../src-shared/ipc/names';
import { plural } from '../../../src-shared/numbers';
import { unusedPath } from '../../files';
import { runJob } from '../../jobs/run-job';
import type { Feature } from '../desktop';

export const exporting: Feature = ({ session, runs, ipc, menu, notices, windows }) => {
  async function exportRun(run: string): Promise<void> {
    const recording = runs.pathOf(run);
    const { filePath } = await dialog.showSaveDialog(windows.main, {
      defaultPath: unusedPath(recording.replace(/(\.tc08)?$/i, '.csv')),
      filters: [{ name: 'CSV', extensions: ['csv'] }],
      properties: ['showOverwriteConfirmation'],
    });
    if (!filePath) return;
    const { rows } = await runJob('export', { recording, out: filePath, force: true });
    notices.show({
      id: 'export',
      level: 'info',
      text: `Exported ${plural(rows, 'row')} to ${basename(filePath)}.`,
      actions: [{ label: 'Show in folder', run: () => shell.showItemInFolder(filePath) }],
    });
  }

  ipc.handle('file.export', exportRun);
  menu.add('File', {
    order: 10,
    label: 'Export…',
    accelerator: 'CmdOrCtrl+E',
    enabled: () => runs.tabs.active !== LIVE || session.recording !== null,
    run: () => exportRun(runs.tabs.active),
  });
};
