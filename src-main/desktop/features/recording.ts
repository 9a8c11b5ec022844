import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { dialog } from 'electron';
import { LIVE } from '../../../src-shared/ipc/names';
import { localTimeZone, ZoneOffsets } from '../../../src-shared/time-zone';
import { fileError, unusedPath } from '../../files';
import type { Feature } from '../desktop';
import { liveSetup } from './live';

/** Record and Stop, and the folder that recordings go to. */
export const recording: Feature = (desktop) => {
  const { session, ipc, menu, notices, runs, windows, folder } = desktop;

  function start(): void {
    try {
      mkdirSync(folder.get(), { recursive: true });
    } catch (error) {
      throw fileError('use the folder', folder.get(), error);
    }
    const stamp = new ZoneOffsets(localTimeZone()).local(Date.now()).replaceAll(':', '.');
    const name = `${session.settings?.converter === 'simulated' ? 'Simulated run' : 'Run'} ${stamp}.tc08`;
    session.startRecording(unusedPath(join(folder.get(), name)));
    runs.activate(LIVE);
  }

  function stop(): void {
    const path = session.recording?.path;
    session.stopRecording();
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

  session.on('recording-stopped', ({ path }) =>
    notices.show({
      id: 'saved',
      level: 'info',
      text: `The recording has ended, and is saved as ${basename(path)}.`,
      actions: [{ label: 'View', run: () => (runs.open(path), notices.clear('saved')) }],
    }),
  );
  ipc.handle('recording.start', start);
  ipc.handle('recording.stop', stop);
  ipc.handle('recording.choose-folder', chooseFolder);
  menu.add(
    'Run',
    {
      order: 0,
      label: 'Record',
      accelerator: 'CmdOrCtrl+R',
      enabled: () => session.settings !== null && !session.recording,
      run: start,
    },
    {
      order: 1,
      label: 'Stop',
      accelerator: 'CmdOrCtrl+.',
      enabled: () => session.recording !== null,
      run: () => ipc.push('command', 'stop'),
    },
    { order: 50, label: 'Folder for recordings…', run: chooseFolder },
  );
};
