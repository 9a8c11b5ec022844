import { BrowserWindow, nativeTheme, type BrowserWindowConstructorOptions, type WebContents } from 'electron';
import { bundlePath } from '../bundle-path';
import { APP_ORIGIN } from './security';

/** The main window, and the monitor's own small one. */
export class Windows {
  readonly main = createWindow('main', { width: 1280, height: 800, minWidth: 640, minHeight: 360 });
  private monitor: BrowserWindow | undefined;

  get contents(): WebContents[] {
    return [this.main, this.monitor].flatMap((window) => (window && !window.isDestroyed() ? window.webContents : []));
  }

  showMain(): void {
    if (this.main.isMinimized()) this.main.restore();
    this.main.show();
  }

  showMonitor(): void {
    if (this.monitor && !this.monitor.isDestroyed()) return this.monitor.show();
    this.monitor = createWindow('monitor', {
      width: 420,
      height: 480,
      minWidth: 220,
      minHeight: 140,
      alwaysOnTop: true,
    });
    this.monitor.removeMenu();
  }
}

function createWindow(page: 'main' | 'monitor', options: BrowserWindowConstructorOptions): BrowserWindow {
  const window = new BrowserWindow({
    ...options,
    title: 'TC-08 Recorder',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f4f5f7',
    webPreferences: {
      preload: bundlePath('preload.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // A covered window must still show current readings when it is uncovered, and sound its alarms.
      backgroundThrottling: false,
    },
  });
  void window.loadURL(`${APP_ORIGIN}/index.html#${page}`);
  return window;
}
