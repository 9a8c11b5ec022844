import './notes.css';
import { useEffect, useState, type ReactNode } from 'react';
import { localTimeZone } from '../../src-shared/time/time-zone';
import { request, usePush } from '../bridge';
import { ExplainedButton } from '../controls/ExplainedButton';
import { RunTimes } from '../run/run-times';
import { useIsRecording, useLive } from '../stores/live';
import { liveSpan } from './live-span';
import { NoteDialog, type NoteDraft } from './NoteDialog';

const OFFER_TEXT_MS = 15_000;

const NOT_RECORDING = {
  title: 'Nothing to mark',
  text: 'Mark puts a note at this moment of a recording. Press Record first. For an earlier run, use its Notes page.',
};

/** Marks the present at once, and only then offers to say what happened. */
export function MarkButton(): ReactNode {
  const isRecording = useIsRecording();
  const [latest, setLatest] = useState<NoteDraft | null>(null);
  const [editing, setEditing] = useState<{ draft: NoteDraft; times: RunTimes } | null>(null);
  usePush('notes.marked', ({ path, note }) => setLatest({ path, ...note }));

  useEffect(() => {
    const timer = setTimeout(() => setLatest(null), OFFER_TEXT_MS);
    return () => clearTimeout(timer);
  }, [latest]);

  useEffect(() => {
    if (!isRecording) return;
    // Taken here rather than by the menu, where a key that is held down would mark again and again.
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== 'F2') return;
      event.preventDefault();
      if (!event.repeat) void request('notes.mark');
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [isRecording]);

  function edit(draft: NoteDraft): void {
    const first = useLive.getState().status.recording?.first ?? null;
    setEditing({ draft, times: new RunTimes(localTimeZone(), true, first) });
    setLatest(null);
  }

  return (
    <>
      <span className="row marked" aria-live="polite">
        {latest && isRecording && (
          <button className="quiet" onClick={() => edit(latest)}>
            ✓ {latest.message}: add text…
          </button>
        )}
      </span>
      <ExplainedButton
        unavailable={!isRecording && NOT_RECORDING}
        aria-keyshortcuts="F2"
        title="Put a note at this moment"
        onClick={() => void request('notes.mark')}
      >
        Mark <kbd aria-hidden>F2</kbd>
      </ExplainedButton>
      {editing && (
        <NoteDialog {...editing} span={() => liveSpan(editing.times.zero)} onClose={() => setEditing(null)} />
      )}
    </>
  );
}
