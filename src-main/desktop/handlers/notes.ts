import { randomUUID } from 'node:crypto';
import { LIVE } from '../../../src-shared/ipc/names';
import type { RunEvent } from '../../../src-shared/run/model';
import type { Annotations } from '../../recording/annotate';
import type { Desktop } from '../desktop';

/** Marks, notes, and a run's title, operator and description. */
export function handleNotes({ station, runs, ipc, menu }: Desktop): void {
  // A recording can end, or its tab be closed, before what was typed about it has been saved.
  const known = new Set<string>();
  runs.on('opened', (path) => known.add(path));
  let marks = 0;
  station.on(['file-opened', 'file-moved'], ({ type, file: { path } }) => {
    known.add(path);
    if (type === 'file-opened') marks = 0;
  });
  const fileOf = (run: string): string => (known.has(run) ? run : runs.pathOf(run));

  async function annotate(path: string, annotations: Annotations): Promise<void> {
    await station.annotate(path, annotations);
    runs.emit('changed', path);
  }

  const save = (path: string, note: RunEvent): Promise<void> => annotate(path, { events: [note] });

  async function mark(): Promise<void> {
    const time = station.timeline.now();
    const path = runs.pathOf(LIVE);
    const note = { id: randomUUID(), kind: 'note', time, message: `Mark ${++marks}` };
    await save(path, note);
    ipc.push('notes.marked', { path, note });
  }

  ipc.handle('notes.mark', mark);
  ipc.handle('notes.save', ({ run, id = randomUUID(), time, message }) =>
    save(fileOf(run), { id, kind: 'note', time, message }),
  );
  ipc.handle('notes.delete', ({ run, id }) => annotate(fileOf(run), { removeNotes: [id] }));
  ipc.handle('notes.details', ({ run, details }) => annotate(fileOf(run), { details }));
  menu.add('Run', {
    order: 3,
    label: 'Mark now',
    accelerator: 'F2',
    enabled: () => station.recording !== null,
    run: mark,
  });
}
