import { randomUUID } from 'node:crypto';
import { LIVE } from '../../../src-shared/ipc/names';
import type { RunEvent } from '../../../src-shared/run/model';
import type { Annotations } from '../../recording/annotate';
import type { Desktop } from '../desktop';
import { liveSetup } from './live';

/** Marks, notes, and a run's title, operator and description. */
export function handleNotes(desktop: Desktop): void {
  const { station, runs, ipc, menu, nextRun } = desktop;
  // A recording can end, or its tab be closed, before what was typed about it has been saved.
  const known = new Set<string>();
  runs.on('opened', (path) => known.add(path));
  let marks = 0;
  station.on(['file-opened', 'file-moved'], ({ type, file: { path } }) => {
    known.add(path);
    if (type !== 'file-opened') return;
    marks = 0;
    // The title and description were this run's. The operator stays for the next.
    const { title, operator, description } = nextRun.get();
    if (station.labels?.title === title && station.labels.description === description)
      nextRun.set({ title: '', operator, description: '' });
  });
  const fileOf = (run: string): string => (known.has(run) ? run : runs.pathOf(run));

  async function annotate(path: string, annotations: Annotations): Promise<void> {
    await station.annotate(path, annotations);
    runs.emit('changed', path);
  }

  const save = (path: string, note: RunEvent, reason?: string): Promise<void> =>
    annotate(path, { events: [note], reason });

  async function mark(): Promise<{ path: string; note: RunEvent }> {
    const time = station.timeline.now();
    const path = runs.pathOf(LIVE);
    const note: RunEvent = { id: randomUUID(), kind: 'note', time, message: `Mark ${++marks}` };
    await save(path, note);
    return { path, note };
  }

  ipc.handle('notes.mark', mark);
  ipc.handle('notes.save', ({ run, id = randomUUID(), time, message, reason }) =>
    save(fileOf(run), { id, kind: 'note', time, message }, reason),
  );
  ipc.handle('notes.delete', ({ run, id }) => annotate(fileOf(run), { removeNotes: [id] }));
  ipc.handle('notes.details', async ({ run, details }) => {
    const path = run === LIVE ? station.recording?.path : fileOf(run);
    if (!path) nextRun.set({ ...nextRun.get(), ...details });
    else await annotate(path, { details });
    if (path && details.title !== undefined) runs.retitle(path, details.title);
    if (path && path === station.recording?.path && details.operator !== undefined)
      nextRun.set({ ...nextRun.get(), operator: details.operator });
    ipc.push('live.setup', liveSetup(desktop));
  });
  menu.add('Run', {
    order: 3,
    label: 'Note…',
    accelerator: 'F2',
    enabled: () => station.recording !== null,
    run: () => ipc.push('command', 'note'),
  });
}
