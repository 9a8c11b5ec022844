import { app } from 'electron';
import { Desktop, type Feature } from './desktop';
import { files } from './features/files';
import { lifecycle } from './features/lifecycle';
import { live } from './features/live';
import { recording } from './features/recording';
import { settings } from './features/settings';
import { setup } from './features/setup';
import { standardMenus } from './features/standard-menus';
import { tabs } from './features/tabs';
import { prepareSecurity, secureSession } from './security';

// `settings` is last: it starts monitoring, and the others must be listening by then.
const FEATURES: Feature[] = [lifecycle, standardMenus, live, setup, recording, tabs, files, settings];

if (app.requestSingleInstanceLock()) {
  prepareSecurity();
  void app.whenReady().then(() => {
    secureSession();
    const desktop = new Desktop();
    for (const feature of FEATURES) feature(desktop);
  });
} else {
  console.error('TC-08 Recorder is already running. Its window has been brought to the front.');
  app.quit();
}
