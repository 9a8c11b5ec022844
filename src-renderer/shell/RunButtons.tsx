import { Circle, Pause, Play, Square } from 'lucide-react';
import { useRef, useState, type MouseEvent, type ReactNode } from 'react';
import { formatDuration, MINUTE } from '../../src-shared/time/duration';
import { request, useCommand } from '../bridge';
import { Dialog } from '../controls/Dialog';
import { fileName } from '../format';
import { useLive } from '../stores/live';
import { elapsedOf, RunState, usePhase } from './RunState';

// A short trial is not worth a question; a long run may not be repeatable.
const CONFIRM_STOP_AFTER_MS = 5 * MINUTE;

/** Record, Pause and Stop. None of them keeps the focus, so no stray key can press one. */
export function RunButtons(): ReactNode {
  const phase = usePhase();
  const isSetUp = useLive((live) => live.settings !== null);
  const rest = useRef<HTMLDivElement>(null);
  const [confirming, setConfirming] = useState(false);

  function stop(): void {
    setConfirming(false);
    void request('recording.stop');
  }

  function askToStop(byKey: boolean): void {
    const { status } = useLive.getState();
    if (status.recording && (byKey || elapsedOf(status) > CONFIRM_STOP_AFTER_MS)) setConfirming(true);
    else stop();
  }
  useCommand('stop', () => askToStop(false));

  const pressing =
    (act: (byKey: boolean) => unknown) =>
    ({ detail }: MouseEvent): void => {
      rest.current!.focus();
      // The second half of a double click would land on whatever has taken this button's place.
      if (detail <= 1) void act(detail === 0);
    };

  return (
    <>
      {phase === 'idle' ? (
        <button className="run-button record" disabled={!isSetUp} onClick={pressing(() => request('recording.start'))}>
          <Circle aria-hidden /> Record
        </button>
      ) : (
        <button className="run-button stop" onClick={pressing(askToStop)}>
          <Square aria-hidden /> Stop
        </button>
      )}
      {phase === 'recording' && (
        <button
          className="run-button"
          title="Monitoring and alarms go on"
          onClick={pressing(() => request('recording.pause', true))}
        >
          <Pause aria-hidden /> Pause
        </button>
      )}
      {phase === 'paused' && (
        <button className="run-button primary" onClick={pressing(() => request('recording.pause', false))}>
          <Play aria-hidden /> Resume
        </button>
      )}
      {phase === 'waiting' && (
        <button className="run-button" onClick={pressing(() => request('runs.start-now'))}>
          <Play aria-hidden /> Start now
        </button>
      )}
      <div ref={rest} className="run-rest" tabIndex={-1}>
        <RunState />
      </div>
      {confirming && <StopQuestion onStop={stop} onKeep={() => setConfirming(false)} />}
    </>
  );
}

function StopQuestion({ onStop, onKeep }: { onStop(): void; onKeep(): void }): ReactNode {
  const status = useLive((live) => live.status);
  if (!status.recording) return null;
  return (
    <Dialog
      title="Stop the recording?"
      onCancel={onKeep}
      footer={
        <>
          <button type="button" data-autofocus onClick={onKeep}>
            Keep recording
          </button>
          <button type="button" className="primary" onClick={onStop}>
            Stop recording
          </button>
        </>
      }
    >
      <p>
        It has run for {formatDuration(elapsedOf(status))}, into {fileName(status.recording.path)}.
      </p>
    </Dialog>
  );
}
