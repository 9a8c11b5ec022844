import { useCallback, useState } from 'react';
import { elapsedZero, type RunEvent } from '../../../src-shared/run/model';
import { request } from '../../bridge';
import { useLatest } from '../../query';
import type { LineUp, Runs } from './line-up';
import { NoteChoice } from './NoteChoice';

/** Lines up a note of each run. Until the user chooses, they are the first two with the same text. */
export function useLineUpOnNotes({ run, extent, earlier }: Runs): LineUp {
  const { answer, failure } = useLatest(
    useCallback(
      () => Promise.all([request('chart.notes', run), request('chart.notes', earlier.path)]),
      [run, earlier.path],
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
    fields: (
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
    ),
  };
}
