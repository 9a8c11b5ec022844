import { app, dialog, Menu } from 'electron';
import { messageOf } from '../../src-shared/basics/errors';
import { Desktop } from './desktop';
import { handleAll } from './handlers/all';
import { prepareSecurity, secureSession } from './security';

async function start(): Promise<void> {
  if (!app.requestSingleInstanceLock()) {
    console.error('TC-08 Recorder is already running. Its window has been brought to the front.');
    return app.quit();
  }
  // Windows shows notifications only from the id of the installer's shortcut, which is electron-builder.yml's `appId`.
  if (process.platform === 'win32' && app.isPackaged) app.setAppUserModelId('org.tc08recorder.app');
  // Or Electron would first build a menu of its own.
  Menu.setApplicationMenu(null);
  prepareSecurity();
  await app.whenReady();
  secureSession();
  const desktop = new Desktop();
  handleAll(desktop);
  desktop.start();
}

// Left alive with no window, the app would also turn every later start away.
start().catch((error: unknown) => {
  console.error(error);
  app.releaseSingleInstanceLock();
  const advice =
    'Nothing is being recorded. Start it again; if this comes back, send this message to whoever looks after the computer.';
  dialog.showErrorBox('TC-08 Recorder could not start', `${messageOf(error)}\n\n${advice}`);
  app.exit(1);
});
