import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { Tc08Error } from '../../../../src-shared/basics/errors';
import { describeRecent } from '../../../review/recent';
import type { Feature } from '../../desktop';
import { DRAWING_MS } from '../../windows';

const MAX_LISTED = 20;
const MAX_IN_MENU = 10;

/** The runs last recorded or opened on this computer, newest first. */
export const recent: Feature = ({ session, runs, ipc, menu, preferences, log, beforeExit }) => {
  const stored = preferences.entry('recent', z.array(z.string()), []);
  let paths = stored.get();
  const others = (path: string): string[] => paths.filter((each) => each !== path);

  function save(): void {
    if (isDeepStrictEqual(paths, stored.get())) return;
    try {
      stored.set(paths);
    } catch (error) {
      // The list is a convenience, and must not fail the recording or the opening.
      log.error('Saving the recent runs', error);
    }
  }

  function remember(path: string): void {
    paths = [path, ...others(path)].slice(0, MAX_LISTED);
    setTimeout(save, DRAWING_MS);
    menu.refreshAfterDrawing();
  }

  async function open(path: string): Promise<void> {
    if (!paths.includes(path)) throw new Tc08Error('no-recording', 'That run is not in the list. Use Open….');
    const { problem } = await describeRecent(path);
    if (problem) throw new Tc08Error('file', `${basename(path)} cannot be opened. ${problem}`);
    runs.open(path);
  }

  beforeExit.push(async () => save());
  runs.on('opened', remember);
  session.on('recording-started', ({ path }) => remember(path));
  ipc.handle('recent.list', () => Promise.all(paths.map(describeRecent)));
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
};
