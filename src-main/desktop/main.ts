import { app } from 'electron';
import { Desktop } from './desktop';
import { handleAll } from './handlers/all';
import { prepareSecurity, secureSession } from './security';

if (app.requestSingleInstanceLock()) {
  // Windows shows notifications only from the id of the installer's shortcut, which is electron-builder.yml's `appId`.
  if (process.platform === 'win32' && app.isPackaged) app.setAppUserModelId('org.tc08recorder.app');
  prepareSecurity();
  void app.whenReady().then(() => {
    secureSession();
    const desktop = new Desktop();
    handleAll(desktop);
    desktop.start();
  });
} else {
  console.error('TC-08 Recorder is already running. Its window has been brought to the front.');
  app.quit();
}
