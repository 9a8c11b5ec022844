import * as z from 'zod';
import { LIVE } from '../../../src-shared/ipc/names';
import { describeUnseen, nothingUnseen, unseenSchema, withGap, type Unseen } from '../../../src-shared/run/unseen';
import type { Desktop } from '../desktop';

const FILES_KEPT = 400;

/** Counts a run's gaps and alarms until someone has looked at them, also across a restart. */
export function handleUnseenTrouble({ station, runs, ipc, preferences }: Desktop): void {
  const stored = preferences.entry('unseenTrouble', z.array(unseenSchema), []);

  /** By event, the gaps that have not ended. They grow on screen, and are stored when they end. */
  const ongoing = new Map<string, { file: string; from: number }>();
  let told = '';

  function current(): Unseen[] {
    const to = station.timeline.now();
    return stored
      .get()
      .map((own) =>
        [...ongoing.values()]
          .filter(({ file }) => file === own.file)
          .reduce((all, { from }) => withGap(all, { from, to }), own),
      );
  }

  function tell(): void {
    const files = current();
    told = describeUnseen(files);
    ipc.push('unseen', files);
  }

  function keep(files: Unseen[]): void {
    stored.set(files.slice(-FILES_KEPT));
    tell();
  }

  function change(file: string, alter: (unseen: Unseen) => Unseen): void {
    const files = stored.get();
    const own = files.find((each) => each.file === file);
    keep(own ? files.map((each) => (each === own ? alter(each) : each)) : [...files, alter(nothingUnseen(file))]);
  }

  const forget = (file: string | undefined): void => keep(stored.get().filter((each) => each.file !== file));

  station.on('event', ({ event: { id, kind, time, end, data }, recorded }) => {
    const { path, first } = station.recording ?? {};
    if (!recorded || !path) return;
    if (kind === 'alarm' && data?.state === 'active') change(path, (own) => ({ ...own, alarms: own.alarms + 1 }));
    // A restart for a new probe was announced, and agreed to.
    if (kind !== 'gap' || data?.cause === 'restart') return;
    const gap = { from: ongoing.get(id)?.from ?? Math.max(time, first ?? time), to: end ?? station.timeline.now() };
    if (end === null) ongoing.set(id, { file: path, from: gap.from });
    else ongoing.delete(id);
    change(path, (own) => withGap(own, gap));
  });
  station.on('cycle', () => ongoing.size > 0 && describeUnseen(current()) !== told && tell());
  // A unit that is still away when its file ends.
  station.on('file-closed', ({ file, lastScans }) => {
    const { now, units } = station.status();
    ongoing.clear();
    for (const { serial, state } of units) {
      const from = lastScans.get(serial) ?? file.first;
      if (state === 'disconnected' && from !== null) change(file.path, (own) => withGap(own, { from, to: now }));
    }
  });
  station.on('resumed', ({ file, from, to }) => change(file, (own) => withGap(own, { from, to })));

  ipc.handle('unseen.get', current);
  ipc.handle('unseen.seen', (run) => forget(run === LIVE ? station.recording?.path : run));
  ipc.handle('unseen.open', async () => {
    const [oldest] = stored.get();
    // Also if it cannot be opened, or it would stand there for ever.
    if (oldest) await runs.open(oldest.file).finally(() => forget(oldest.file));
    return runs.tabs.active;
  });
}
