import { basename } from 'node:path';
import { dialog } from 'electron';
import { LIVE } from '../../../src-shared/ipc/names';
import type { Desktop } from '../desktop';
import { liveSetup } from './live';

/** Record and Stop, and the folder that recordings go to. */
export function handleRecording(desktop: Desktop): void {
  const { station, ipc, menu, notices, runs, windows, folder } = desktop;

  function start(): Promise<void> {
    runs.activate(LIVE);
    return station.start();
  }

  async function stop(): Promise<void> {
    const path = station.recording?.path;
    await station.stop();
    if (!path) return;
    notices.clear('saved');
    await runs.open(path);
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

  station.on('file-closed', ({ file: { path }, continues, warning }) => {
    if (warning) notices.show({ id: 'unclosed', level: 'warning', text: warning });
    if (continues) return;
    const view = async (): Promise<void> => {
      await runs.open(path);
      notices.clear('saved');
    };
    const text = `The run has ended, and is saved as ${basename(path)}.`;
    notices.show({ id: 'saved', level: 'info', text, actions: [{ label: 'View', run: view }] });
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
      enabled: () => station.settings !== null && station.phase === 'idle',
      run: start,
    },
    {
      order: 1,
      label: 'Stop',
      accelerator: 'CmdOrCtrl+.',
      enabled: () => station.phase !== 'idle',
      run: () => ipc.push('command', 'stop'),
    },
    { order: 50, label: 'Folder for recordings…', run: chooseFolder },
  );
}
