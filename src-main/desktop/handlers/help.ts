import { app, dialog } from 'electron';
import { bundlePath } from '../../bundle-path';
import type { Desktop } from '../desktop';

const LEGAL =
  'Free software under the MIT licence.\n\n' +
  'This project is not affiliated with, or endorsed by, Pico Technology or Omega Engineering. ' +
  'Their names and product names are their trademarks.\n\n' +
  'Thermocouple reference functions: NIST Standard Reference Database 60.';

/** The manual, and the About box. */
export function handleHelp({ ipc, menu, windows }: Desktop): void {
  const showAbout = (): Promise<unknown> =>
    dialog.showMessageBox(windows.main, {
      icon: bundlePath('icon.png'),
      title: 'About TC-08 Recorder',
      message: `TC-08 Recorder ${app.getVersion()}`,
      detail: `${LEGAL}\n\nElectron ${process.versions.electron} on ${process.platform} ${process.arch}`,
      buttons: ['Close'],
    });

  ipc.handle('help.show', (page) => windows.showHelp(page));
  menu.add(
    'Help',
    { order: 0, label: 'Manual', accelerator: 'F1', run: () => windows.showHelp() },
    { order: 1, label: 'Getting started', run: () => windows.showHelp('getting-started') },
    { order: 2, label: 'Safety and input limits', run: () => windows.showHelp('safety') },
    { order: 3, label: 'Keyboard shortcuts', run: () => windows.showHelp('keyboard') },
    { order: 90, label: 'Licences', run: () => windows.showLicences() },
  );
  // macOS has its own About box, in the app's menu.
  if (process.platform === 'darwin') app.setAboutPanelOptions({ credits: LEGAL });
  else menu.add('Help', { order: 91, label: 'About TC-08 Recorder', run: showAbout });
}
