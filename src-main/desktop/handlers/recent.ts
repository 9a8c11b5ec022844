import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { Tc08Error } from '../../../src-shared/basics/errors';
import type { RecentRun } from '../../../src-shared/ipc/review';
import { describeRecent } from '../../review/recent';
import type { Desktop } from '../desktop';
import { DRAWING_MS } from '../windows';

const MAX_LISTED = 20;
const MAX_IN_MENU = 10;

/** The runs last recorded or opened on this computer, newest first. */
export function handleRecentRuns({ station, runs, ipc, menu, preferences, beforeExit }: Desktop): void {
  const stored = preferences.entry('recent', z.array(z.string()), []);
  let paths = stored.get();
  const others = (path: string): string[] => paths.filter((each) => each !== path);

  function save(): void {
    if (!isDeepStrictEqual(paths, stored.get())) stored.set(paths);
  }

  const describe = (path: string): Promise<RecentRun> => describeRecent(path, () => runs.peek(path, 'info'));

  function remember(path: string): void {
    paths = [path, ...others(path)].slice(0, MAX_LISTED);
    setTimeout(save, DRAWING_MS);
    menu.refreshAfterDrawing();
  }

  async function open(path: string): Promise<void> {
    if (!paths.includes(path)) throw new Tc08Error('no-recording', 'That run is not in the list. Use Open….');
    const { problem } = await describe(path);
    if (problem) throw new Tc08Error('file', `${basename(path)} cannot be opened. ${problem}`);
    await runs.open(path);
  }

  beforeExit.push(async () => save());
  runs.on('opened', remember);
  station.on('file-opened', ({ file }) => remember(file.path));
  ipc.handle('recent.list', () => Promise.all(paths.map(describe)));
  ipc.handle('recent.open', open);
  ipc.handle('recent.forget', (path) => {
    stored.set((paths = others(path)));
    menu.refresh();
  });
  menu.add('File', {
    order: 1,
    label: 'Open recent',
    enabled: () => paths.length > 0,
    submenu: () =>
      paths
        .slice(0, MAX_IN_MENU)
        // A single ampersand would be taken for the mark of an access key.
        .map((path) => ({ label: basename(path).replaceAll('&', '&&'), run: () => open(path) })),
  });
}
