import * as z from 'zod';
import { LIVE } from '../../../src-shared/ipc/names';
import { nothingUnseen, unseenSchema, withGap, type Unseen } from '../../../src-shared/run/unseen';
import type { Desktop } from '../desktop';

const FILES_KEPT = 400;

/** Counts a run's gaps and alarms until someone has looked at them, also across a restart. */
export function handleUnseenTrouble({ station, runs, ipc, preferences }: Desktop): void {
  const stored = preferences.entry('unseenTrouble', z.array(unseenSchema), []);

  function keep(files: Unseen[]): void {
    stored.set(files.slice(-FILES_KEPT));
    ipc.push('unseen', stored.get());
  }

  function change(file: string, alter: (unseen: Unseen) => Unseen): void {
    const files = stored.get();
    const own = files.find((each) => each.file === file);
    keep(own ? files.map((each) => (each === own ? alter(each) : each)) : [...files, alter(nothingUnseen(file))]);
  }

  const forget = (file: string | undefined): void => keep(stored.get().filter((each) => each.file !== file));

  station.on('event', ({ event: { kind, time, end, data }, recorded }) => {
    const { path, first } = station.recording ?? {};
    if (!recorded || !path) return;
    if (kind === 'alarm' && data?.state === 'active') change(path, (own) => ({ ...own, alarms: own.alarms + 1 }));
    // A restart for a new probe was announced, and agreed to.
    if (kind !== 'gap' || data?.cause === 'restart') return;
    const gap = { from: Math.max(time, first ?? time), to: end ?? station.timeline.now() };
    change(path, (own) => withGap(own, gap));
  });
  // A unit that is still away when its file ends.
  station.on('file-closed', ({ file, lastScans }) => {
    const { now, units } = station.status();
    for (const { serial, state } of units) {
      const from = lastScans.get(serial) ?? file.first;
      if (state === 'disconnected' && from !== null) change(file.path, (own) => withGap(own, { from, to: now }));
    }
  });
  station.on('resumed', ({ file, from, to }) => change(file, (own) => withGap(own, { from, to })));

  ipc.handle('unseen.get', () => stored.get());
  ipc.handle('unseen.seen', (run) => forget(run === LIVE ? station.recording?.path : run));
  ipc.handle('unseen.open', async () => {
    const [oldest] = stored.get();
    // Also if it cannot be opened, or it would stand there for ever.
    if (oldest) await runs.open(oldest.file).finally(() => forget(oldest.file));
    return runs.tabs.active;
  });
}
