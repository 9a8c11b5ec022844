import { shell } from 'electron';
import { LIVE } from '../../../src-shared/ipc/names';
import type { Desktop } from '../desktop';

/** The open runs. */
export function handleTabs({ runs, ipc, menu }: Desktop): void {
  runs.on('tabs', (current) => {
    ipc.push('tabs', current);
    menu.refreshAfterDrawing();
  });
  runs.on('shown', (run, description) => ipc.push('run.shown', { run, description }));
  runs.on('changed', (run) => ipc.push('run.changed', run));

  ipc.handle('tabs.get', () => runs.tabs);
  ipc.handle('tabs.activate', (run) => runs.activate(run));
  ipc.handle('tabs.close', (run) => runs.close(run));
  ipc.handle('run.describe', (run) => runs.describe(run));
  ipc.handle('run.events', async ({ run, range }) => (await runs.read(run, 'eventsToShow', range)).events);
  ipc.handle('run.extremes', (run) => runs.read(run, 'extremes'));
  ipc.handle('run.reveal', (run) => shell.showItemInFolder(runs.pathOf(run)));

  menu.add('File', {
    order: 5,
    label: 'Close recording',
    accelerator: 'CmdOrCtrl+W',
    enabled: () => runs.tabs.active !== LIVE,
    run: () => runs.close(runs.tabs.active),
  });
}
