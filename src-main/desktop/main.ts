import { app } from 'electron';
import { Desktop, type Feature } from './desktop';
import { alarms } from './features/alarms';
import { chart } from './features/chart';
import { derived } from './features/calculations';
import { devices } from './features/devices';
import { feed } from './features/feed';
import { review } from './features/review';
import { exporting } from './features/export';
import { opening } from './features/open';
import { automation } from './features/automation';
import { graphics } from './features/graphics';
import { health } from './features/health';
import { recovery } from './features/recovery';
import { resume } from './features/resume';
import { storage } from './features/storage';
import { windowPlace } from './features/window-place';
import { windowRecovery } from './features/window-recovery';
import { help } from './features/help';
import { lifecycle } from './features/lifecycle';
import { live } from './features/live';
import { recording } from './features/recording';
import { settings } from './features/settings';
import { setup } from './features/setup';
import { standardMenus } from './features/standard-menus';
import { tabs } from './features/tabs';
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
