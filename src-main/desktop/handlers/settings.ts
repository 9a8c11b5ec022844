import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog } from 'electron';
import * as z from 'zod';
import { messageOf } from '../../../src-shared/basics/errors';
import type { Settings } from '../../../src-shared/settings/schema';
import { unusedPath } from '../../files';
import { readSettingsFile, writeSettingsFile } from '../../settings-file';
import type { Feature } from '../desktop';

const FILTERS = [{ name: 'TC-08 settings', extensions: ['json'] }];

/** Opens and saves settings files, and brings back the last settings at the next start. */
export const settings: Feature = ({ session, ipc, menu, notices, windows, preferences }) => {
  const lastUsed = join(app.getPath('userData'), 'settings.json');
  const lastFile = preferences.entry('settingsFile', z.string(), join(app.getPath('documents'), 'TC-08 settings.json'));
  let lastUsedIsDamaged = false;

  const remember = (current: Settings): void => {
    notices.clear('settings');
    void notices.attempt(() => {
      if (lastUsedIsDamaged) renameSync(lastUsed, unusedPath(join(app.getPath('userData'), 'settings (damaged).json')));
      lastUsedIsDamaged = false;
      writeSettingsFile(lastUsed, current);
    });
  };
  session.on('configured', remember).on('amended', remember);

  async function open(): Promise<void> {
    const [path] = (
      await dialog.showOpenDialog(windows.main, {
        defaultPath: lastFile.get(),
        filters: FILTERS,
        properties: ['openFile'],
      })
    ).filePaths;
    if (!path) return;
    await session.configure(readSettingsFile(path));
    ipc.push('command', 'close-wizard');
    lastFile.set(path);
  }

  async function save(): Promise<void> {
    const { filePath } = await dialog.showSaveDialog(windows.main, {
      defaultPath: lastFile.get(),
      filters: FILTERS,
      properties: ['showOverwriteConfirmation'],
    });
    if (!filePath) return;
    writeSettingsFile(filePath, session.settings!);
    lastFile.set(filePath);
  }

  const idle = (): boolean => !session.recording;
  menu.add(
    'File',
    {
      order: 20,
      label: 'New settings…',
      accelerator: 'CmdOrCtrl+N',
      enabled: idle,
      run: () => ipc.push('command', 'new-settings'),
    },
    { order: 21, label: 'Open settings…', accelerator: 'CmdOrCtrl+Shift+O', enabled: idle, run: open },
    {
      order: 22,
      label: 'Save settings as…',
      accelerator: 'CmdOrCtrl+S',
      enabled: () => session.settings !== null,
      run: save,
    },
  );

  if (!existsSync(lastUsed)) return;
  try {
    const restored = readSettingsFile(lastUsed);
    void notices.attempt(() => session.configure(restored));
  } catch (error) {
    lastUsedIsDamaged = true;
    notices.show({
      id: 'settings',
      level: 'error',
      text: `${messageOf(error)} Correct it and start again, or set up the channels anew.`,
    });
  }
};
