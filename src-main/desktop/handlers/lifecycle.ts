import { homedir, tmpdir } from 'node:os';
import { basename } from 'node:path';
import { app, dialog } from 'electron';
import type { Desktop } from '../desktop';

/** Quitting: it asks first during a recording, and closes the file and then the units. */
export function handleQuitting({ station, windows, notices, log, beforeExit, preferences, folder }: Desktop): void {
  let quitting = false;

  async function confirmed(): Promise<boolean> {
    const { recording } = station;
    if (station.phase === 'idle') return true;
    const { response } = await dialog.showMessageBox(windows.main, {
      type: 'warning',
      title: 'TC-08 Recorder',
      message: 'Stop the recording and quit?',
      detail: recording
        ? `It goes to ${basename(recording.path)}. No further readings will be taken.`
        : 'It is waiting for its start, and will not start if you quit.',
      buttons: ['Keep recording', 'Stop and quit'],
      defaultId: 0,
      cancelId: 0,
      noLink: true,
    });
    return response === 1;
  }

  async function quit(signal?: string): Promise<void> {
    if (quitting) return;
    quitting = true;
    try {
      if (!signal && !(await confirmed())) return;
      // With someone there to choose, unsaved readings stop the quitting. Without, they go wherever there is room.
      if (!signal && station.recording?.writeProblem) await station.stop();
      const rescueFolders = [folder.get(), app.getPath('documents'), homedir(), tmpdir()];
      const message = `The run was ended by the system (signal ${signal}).`;
      await notices.attempt(async () => {
        const moves = await station.shutDown({
          ending: signal ? 'signal' : 'user',
          message: signal && message,
          rescueFolders,
        });
        for (const move of moves) log.info(move);
      });
      await Promise.all([() => station.close(), ...beforeExit].map((work) => notices.attempt(work)));
      log.info('Quit');
      await Promise.all([preferences.settled(), log.settled()]);
      app.exit(0);
    } finally {
      quitting = false;
    }
  }

  const askToQuit = (event: { preventDefault(): void }): void => {
    event.preventDefault();
    void notices.attempt(() => quit());
  };
  windows.main.on('close', askToQuit);
  app.on('before-quit', askToQuit);
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.on(signal, () => void notices.attempt(() => quit(signal)));

  app.on('second-instance', (_event, argv) => {
    windows.showMain();
    // With a file to open, the second start has done what was wanted.
    if (argv.slice(app.isPackaged ? 1 : 2).some((argument) => !argument.startsWith('-'))) return;
    notices.show({
      id: 'second-instance',
      level: 'info',
      text: 'TC-08 Recorder was started again, but it is already running here.',
    });
  });
  // Electron's own answer is a dialog with a stack trace, which would also block acquisition.
  process.on('uncaughtException', (error) => notices.showError(error));
  process.on('unhandledRejection', (error) => notices.showError(error));
  log.info(`Started version ${app.getVersion()} on Electron ${process.versions.electron}`);
}
