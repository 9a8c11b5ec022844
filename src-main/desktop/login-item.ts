import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { app } from 'electron';
import { makeFolder, saveFile } from '../files';

/** Has the system start the app when this user signs in, or stop doing so. */
export async function startAtLogin(wanted: boolean): Promise<void> {
  const args = app.isPackaged ? [] : [app.getAppPath()];
  if (process.platform !== 'linux')
    return app.setLoginItemSettings({ openAtLogin: wanted, args: args.map((each) => `"${each}"`) });
  const folder = join(app.getPath('appData'), 'autostart');
  const path = join(folder, 'tc08-recorder.desktop');
  if (!wanted) return rm(path, { force: true });
  const command = [process.env.APPIMAGE ?? process.execPath, ...args].map(quoted).join(' ');
  await makeFolder(folder);
  await saveFile(path, `[Desktop Entry]\nType=Application\nName=TC-08 Recorder\nExec=${command}\n`);
}

/** A desktop entry is unescaped twice: as a value, and then as a command line. */
function quoted(argument: string): string {
  return `"${argument
    .replace(/["`$\\]/g, '\\$&')
    .replaceAll('\\', '\\\\')
    .replaceAll('%', '%%')}"`;
}
