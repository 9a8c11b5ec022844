import { app } from 'electron';
import { Desktop, type Feature } from './desktop';
import { alarms } from './handlers/alarms';
import { chart } from './handlers/chart';
import { derived } from './handlers/calculations';
import { devices } from './handlers/devices';
import { feed } from './handlers/feed';
import { review } from './handlers/review';
import { exporting } from './handlers/export';
import { opening } from './handlers/open';
import { automation } from './handlers/automation';
import { graphics } from './handlers/graphics';
import { health } from './handlers/health';
import { recovery } from './handlers/recovery';
import { resume } from './handlers/resume';
import { storage } from './handlers/storage';
import { windowPlace } from './handlers/window-place';
import { windowRecovery } from './handlers/window-recovery';
import { help } from './handlers/help';
import { lifecycle } from './handlers/lifecycle';
import { live } from './handlers/live';
import { recording } from './handlers/recording';
import { settings } from './handlers/settings';
import { setup } from './handlers/setup';
import { standardMenus } from './handlers/standard-menus';
import { tabs } from './handlers/tabs';
import { prepareSecurity, secureSession } from './security';

// `settings` and `resume` are last: they start monitoring, and the others must be listening by then.
const FEATURES: Feature[] = [
  windowPlace,
  graphics,
  lifecycle,
  standardMenus,
  live,
  setup,
  recording,
  help,
  automation,
  health,
  storage,
  recovery,
  windowRecovery,
  tabs,
  devices,
  chart,
  review,
  derived,
  alarms,
  feed,
  exporting,
  opening,
  settings,
  resume,
];

if (app.requestSingleInstanceLock()) {
  // Windows shows notifications only from the id of the installer's shortcut, which is electron-builder.yml's `appId`.
  if (process.platform === 'win32' && app.isPackaged) app.setAppUserModelId('org.tc08recorder.app');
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
