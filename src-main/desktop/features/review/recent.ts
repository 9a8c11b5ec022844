import { basename } from 'node:path';
import * as z from 'zod';
import { Tc08Error } from '../../../../src-shared/errors';
import { describeRecent } from '../../../review/recent';
import type { Feature } from '../../desktop';

const MAX_LISTED = 20;
const MAX_IN_MENU = 10;

/** The runs last recorded or opened on this computer, newest first. */
export const recent: Feature = ({ session, runs, ipc, menu, preferences, log }) => {
  const paths = preferences.entry('recent', z.array(z.string()), []);
  const others = (path: string): string[] => paths.get().filter((each) => each !== path);

  function remember(path: string): void {
    try {
      if (paths.get()[0] !== path) paths.set([path, ...others(path)].slice(0, MAX_LISTED));
    } catch (error) {
      // The list is a convenience, and must not fail the recording or the opening.
      log.error('Saving the recent runs', error);
    }
    menu.refresh();
  }

  async function open(path: string): Promise<void> {
    if (!paths.get().includes(path)) throw new Tc08Error('no-recording', 'That run is not in the list. Use Open….');
    const { problem } = await describeRecent(path);
    if (problem) throw new Tc08Error('file', `${basename(path)} cannot be opened. ${problem}`);
    runs.open(path);
  }

  runs.on('opened', remember);
  session.on('recording-started', ({ path }) => remember(path));
  ipc.handle('recent.list', () => Promise.all(paths.get().map(describeRecent)));
  ipc.handle('recent.open', open);
  ipc.handle('recent.forget', (path) => {
    paths.set(others(path));
    menu.refresh();
  });
  menu.add('File', {
    order: 1,
    label: 'Open recent',
    enabled: () => paths.get().length > 0,
    submenu: () =>
      paths
        .get()
        .slice(0, MAX_IN_MENU)
        // A single ampersand would be taken for the mark of an access key.
        .map((path) => ({ label: basename(path).replaceAll('&', '&&'), run: () => open(path) })),
  });
};
