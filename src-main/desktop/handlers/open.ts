import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, dialog } from 'electron';
import { codeOf, messageOf, Tc08Error } from '../../../src-shared/basics/errors';
import type { Desktop } from '../desktop';
import { Importer } from '../importer';

const FILTERS = [
  {
    name: 'Recordings, PicoLog files and tables',
    extensions: ['tc08', 'picolog', 'plw', 'csv', 'tsv', 'txt', 'xlsx', 'xlsm', 'lvm', 'dat', 'log'],
  },
  { name: 'All files', extensions: ['*'] },
];

// macOS names the file that started the app before the app is ready.
const earlyFiles: string[] = [];
let onOpenFile = (path: string): void => void earlyFiles.push(path);
app.on('open-file', (event, path) => {
  event.preventDefault();
  onOpenFile(path);
});

function filesIn(argv: string[], folder: string): string[] {
  // Unpackaged, Electron's first argument is the app itself.
  const own = [app.getAppPath(), realpathSync(app.getAppPath())];
  return argv
    .slice(1)
    .filter((argument) => argument && !argument.startsWith('-'))
    .map((argument) => (argument.startsWith('file://') ? fileURLToPath(argument) : resolve(folder, argument)))
    .filter((path) => !own.includes(path));
}

/** Every way in which a file reaches the app. A recording opens as it is, and anything else is imported. */
export function handleOpening(desktop: Desktop): void {
  const { runs, ipc, menu, notices, windows, folder } = desktop;
  const importer = new Importer(desktop);

  /** Hands a recording to `asRecording`, and any other file to `otherwise`. */
  async function take<Result>(
    path: string,
    asRecording: () => Promise<Result>,
    otherwise: () => Result | Promise<Result>,
  ): Promise<Result> {
    // Even looking at one of these would drop this process's locks on it.
    if (/\.tc08-(wal|shm|journal|lock)$/i.test(path))
      throw new Tc08Error('not-a-recording', `${path} is a recording's working file. Open the .tc08 file beside it.`);
    try {
      return await asRecording();
    } catch (error) {
      if (codeOf(error) !== 'not-a-recording') throw error;
      return otherwise();
    }
  }

  async function openFiles(paths: string[]): Promise<void> {
    for (const path of paths) {
      const id = `cannot open ${path}`;
      try {
        notices.clear(id);
        await take(
          path,
          () => runs.open(path),
          () => void importer.add(path),
        );
      } catch (error) {
        notices.show({ id, level: 'error', text: messageOf(error) });
      }
    }
  }

  async function choose(): Promise<void> {
    const { filePaths } = await dialog.showOpenDialog(windows.main, {
      defaultPath: folder.get(),
      filters: FILTERS,
      properties: ['openFile', 'multiSelections'],
    });
    await openFiles(filePaths);
  }

  ipc.handle('file.open', choose);
  ipc.handle('compare.file', async () => {
    const options = { title: 'Compare with', defaultPath: folder.get(), filters: FILTERS };
    const [path] = (await dialog.showOpenDialog(windows.main, { ...options, properties: ['openFile'] })).filePaths;
    if (!path) return null;
    return take<string | null>(
      path,
      () => runs.compareWith(path),
      async () => {
        const imported = await importer.add(path, { opens: false });
        return imported && runs.compareWith(imported);
      },
    );
  });
  ipc.handle('file.dropped', openFiles);
  menu.add('File', { order: 0, label: 'Open…', accelerator: 'CmdOrCtrl+O', run: choose });
  app.on('second-instance', (_event, argv, workingFolder) => void openFiles(filesIn(argv, workingFolder)));
  onOpenFile = (path) => {
    windows.showMain();
    void openFiles([path]);
  };
  desktop.atStart.files = () => openFiles([...earlyFiles, ...filesIn(process.argv, process.cwd())]);
}
