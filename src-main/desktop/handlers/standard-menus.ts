import { nativeTheme, shell } from 'electron';
import { THEMES, type Theme } from '../../../src-shared/ipc/preferences';
import type { Desktop } from '../desktop';
import { APP_MENU } from '../menu';

export function handleStandardMenus({ menu, ipc, theme, log }: Desktop): void {
  nativeTheme.themeSource = theme.get();
  function choose(name: Theme): void {
    theme.set((nativeTheme.themeSource = name));
    menu.refresh();
  }
  ipc.handle('preferences.theme', choose);

  if (process.platform === 'darwin') {
    menu.add('App', { order: 0, role: 'about' }, { order: 100, role: 'services' });
    menu.add('App', { order: 110, role: 'hide' }, { order: 111, role: 'hideOthers' }, { order: 112, role: 'unhide' });
  }
  menu.add(APP_MENU, { order: 120, role: 'quit', label: 'Quit', accelerator: 'CmdOrCtrl+Q' });
  menu.add('Edit', { order: 0, role: 'undo' }, { order: 1, role: 'redo' });
  menu.add(
    'Edit',
    { order: 10, role: 'cut' },
    { order: 11, role: 'copy' },
    { order: 12, role: 'paste' },
    { order: 13, role: 'selectAll' },
  );
  menu.add(
    'View',
    {
      order: 70,
      label: 'Appearance',
      submenu: () =>
        (Object.keys(THEMES) as Theme[]).map((name) => ({
          label: THEMES[name],
          type: 'radio',
          checked: () => theme.get() === name,
          run: () => choose(name),
        })),
    },
    // Plus needs Shift on some keyboards, and = does on others.
    { order: 80, role: 'zoomIn', label: 'Larger text', accelerator: 'CmdOrCtrl+=' },
    { order: 80, role: 'zoomIn', visible: false },
    { order: 81, role: 'zoomOut', label: 'Smaller text' },
    { order: 82, role: 'resetZoom', label: 'Normal text' },
    { order: 90, role: 'togglefullscreen' },
  );
  menu.add('Help', { order: 21, label: 'Show log', run: () => shell.showItemInFolder(log.path) });
}
