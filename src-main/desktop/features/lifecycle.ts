import { basename } from 'node:path';
import { app, dialog } from 'electron';
import type { Feature } from '../desktop';

/** Quitting: it asks first during a recording, and closes the file and then the units. */
export const lifecycle: Feature = ({ session, windows, notices, log, beforeExit }) => {
  let quitting = false;

  async function confirmed(): Promise<boolean> {
    if (!session.recording) return true;
    const { response } = await dialog.showMessageBox(windows.main, {
      type: 'warning',
      title: 'TC-08 Recorder',
      message: 'Stop the recording and quit?',
      detail: `Everything so far is saved in ${basename(session.recording.path)}. No further readings will be taken.`,
      buttons: ['Keep recording', 'Stop and quit'],
      defaultId: 0,
      cancelId: 0,
      noLink: true,
    });
    return response === 1;
  }

  async function quit({ ask }: { ask: boolean }): Promise<void> {
    if (quitting) return;
    quitting = true;
    try {
      if (ask && !(await confirmed())) return;
      await session.close();
      for (const work of beforeExit) await work();
      log.info('Quit');
      app.exit(0);
    } finally {
      quitting = false;
    }
  }

  const askToQuit = (event: { preventDefault(): void }): void => {
    event.preventDefault();
    void notices.attempt(() => quit({ ask: true }));
  };
  windows.main.on('close', askToQuit);
  app.on('before-quit', askToQuit);
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.on(signal, () => void notices.attempt(() => quit({ ask: false })));

  app.on('second-instance', () => windows.showMain());
  // Electron's own answer is a dialog with a stack trace, which would also block acquisition.
  process.on('uncaughtException', (error) => notices.showError(error));
  process.on('unhandledRejection', (error) => notices.showError(error));
  log.info(`Started version ${app.getVersion()} on Electron ${process.versions.electron}`);
};
