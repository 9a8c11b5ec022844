import { basename } from 'node:path';
import { dialog } from 'electron';
import { LIVE } from '../../../src-shared/ipc/names';
import type { Feature } from '../desktop';
import { liveSetup } from './live';

/** Record and Stop, and the folder that recordings go to. */
export const recording: Feature = (desktop) => {
  const { session, control, ipc, menu, notices, runs, windows, folder } = desktop;

  function start(): void {
    control.start();
    runs.activate(LIVE);
  }

  function stop(): void {
    const path = session.recording?.path;
    control.stop();
    if (!path) return;
    notices.clear('saved');
    runs.open(path);
  }

  async function chooseFolder(): Promise<void> {
    const [chosen] = (
      await dialog.showOpenDialog(windows.main, {
        title: 'Folder for recordings',
        defaultPath: folder.get(),
        properties: ['openDirectory', 'createDirectory'],
      })
    ).filePaths;
    if (!chosen) return;
    folder.set(chosen);
    ipc.push('live.setup', liveSetup(desktop));
  }

  session.on('recording-stopped', ({ path, writeProblem }, { continues }) => {
    if (continues) return;
    const view = (): void => {
      runs.open(path);
      notices.clear('saved');
    };
    const text = `The run has ended, and is saved as ${basename(path)}.`;
    notices.show({ id: 'saved', level: 'info', text, actions: [{ label: 'View', run: view }] });
    if (writeProblem)
      notices.show({
        id: 'unclosed',
        level: 'warning',
        text: `${writeProblem} Every reading is saved, but the file could not be closed: keep its -wal file with it.`,
      });
  });
  ipc.handle('recording.start', start);
  ipc.handle('recording.stop', stop);
  ipc.handle('recording.choose-folder', chooseFolder);
  menu.add(
    'Run',
    {
      order: 0,
      label: 'Record',
      accelerator: 'CmdOrCtrl+R',
      enabled: () => session.settings !== null && !session.recording && !control.isWaiting,
      run: start,
    },
    {
      order: 1,
      label: 'Stop',
      accelerator: 'CmdOrCtrl+.',
      enabled: () => session.recording !== null || control.isWaiting,
      run: () => ipc.push('command', 'stop'),
    },
    { order: 50, label: 'Folder for recordings…', run: chooseFolder },
  );
};
