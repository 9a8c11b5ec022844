import { randomUUID } from 'node:crypto';
import { LIVE } from '../../../../src-shared/ipc/names';
import type { RunEvent } from '../../../../src-shared/run/model';
import { annotateWhenFree, type Annotations } from '../../../recording/annotate';
import type { Feature } from '../../desktop';

/** Marks, notes, and a run's title, operator and description. */
export const notes: Feature = ({ session, runs, ipc, menu, log, beforeExit }) => {
  // A recording can end, or its tab be closed, before what was typed about it has been saved.
  const known = new Set<string>();
  runs.on('opened', (path) => known.add(path));
  let marks = 0;
  session.on('recording-started', ({ path }) => {
    known.add(path);
    marks = 0;
  });
  const fileOf = (run: string): string => (known.has(run) ? run : runs.pathOf(run));

  // In turn for each file, so that a change that had to wait never overwrites a later one.
  const turns = new Map<string, Promise<unknown>>();
  beforeExit.push(async () => {
    await Promise.all(turns.values());
  });

  async function annotate(path: string, annotations: Annotations): Promise<void> {
    const written = Promise.resolve(turns.get(path)).then(() => annotateWhenFree(path, annotations));
    turns.set(path, Promise.allSettled([written]));
    await written;
    runs.emit('changed', path);
    if (path === session.recording?.path) runs.emit('changed', LIVE);
  }

  async function save(path: string, note: RunEvent): Promise<void> {
    try {
      await annotate(path, { events: [note] });
    } catch (error) {
      if (path !== session.recording?.path) throw error;
      // The recorder holds it with the readings until the file can be written again.
      log.error('Note held back', error);
      session.addEvent(note);
    }
  }

  async function mark(): Promise<void> {
    const time = session.timeline.now();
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
    order: 2,
    label: 'Mark now',
    accelerator: 'F2',
    enabled: () => session.recording !== null,
    run: mark,
  });
};
