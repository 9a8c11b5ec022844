import { useCallback, useState } from 'react';
import { elapsedZero, type RunEvent } from '../../../src-shared/run/model';
import { request } from '../../bridge';
import { fileName } from '../../format';
import { showFailure } from '../../stores/failure';
import { useShell } from '../../stores/shell';
import { useLatest } from '../../query';
import type { LineUp, Runs } from './line-up';
import { NoteChoice } from './NoteChoice';

async function notesOf(run: string): Promise<RunEvent[]> {
  return (await request('run.describe', run)).events.filter(({ kind }) => kind === 'note');
}

async function openBehind(path: string, run: string): Promise<void> {
  await request('file.dropped', [path]);
  await request('tabs.activate', run);
}

/** Lines up a note of each run. Until the user chooses, they are the first two with the same text. */
export function useLineUpOnNotes({ run, extent, earlier }: Runs): LineUp {
  // Only a run with a tab of its own gives its notes.
  const isOpen = useShell((shell) => shell.tabs.open.includes(earlier.path));
  const { answer, failure } = useLatest(
    useCallback(
      () => (isOpen ? Promise.all([notesOf(run), notesOf(earlier.path)]) : null),
      [isOpen, run, earlier.path],
    ),
  );
  const [ids, setIds] = useState<{ own?: string; other?: string }>({});
  const [ownNotes, otherNotes] = answer ?? [[], []];
  const like = (note: RunEvent | undefined): RunEvent | undefined =>
    otherNotes.find(({ message }) => message === note?.message);
  const own = ownNotes.find(({ id }) => id === ids.own) ?? ownNotes.find(like) ?? ownNotes[0];
  const other = otherNotes.find(({ id }) => id === ids.other) ?? like(own) ?? otherNotes[0];
  const otherZero = elapsedZero(earlier.info);

  return {
    slide: own && other ? async () => own.time - extent.zero - (other.time - otherZero) : null,
    fields: isOpen ? (
      <>
        {failure && <p className="problem">{failure}</p>}
        <NoteChoice
          label="Note in this run"
          notes={ownNotes}
          zero={extent.zero}
          chosen={own}
          onChoose={(id) => setIds({ own: id })}
        />
        <NoteChoice
          label="Note in the earlier run"
          notes={otherNotes}
          zero={otherZero}
          chosen={other}
          onChoose={(id) => setIds({ ...ids, other: id })}
        />
      </>
    ) : (
      <div className="field">
        <p>To list its notes, {fileName(earlier.path)} must be open in a tab.</p>
        <button type="button" onClick={() => void openBehind(earlier.path, run).catch(showFailure)}>
          Open it
        </button>
      </div>
    ),
  };
}
