import { dialog } from 'electron';
import type { Feature } from '../desktop';

export const opening: Feature = ({ runs, ipc, menu, windows, folder }) => {
  async function open(): Promise<void> {
    const filters = [{ name: 'TC-08 recordings', extensions: ['tc08'] }];
    const { filePaths } = await dialog.showOpenDialog(windows.main, {
      defaultPath: folder.get(),
      filters,
      properties: ['openFile'],
    });
    for (const path of filePaths) runs.open(path);
  }

  ipc.handle('file.open', open);
  menu.add('File', { order: 0, label: 'Open…', accelerator: 'CmdOrCtrl+O', run: open });
};
