import type { ReactNode } from 'react';
import { unsavedText } from '../../src-shared/run/health';
import type { LiveStatus } from '../../src-shared/run/live';
import { formatElapsed } from '../../src-shared/time/duration';
import { useLive } from '../stores/live';

const PHASES = {
  idle: 'Not recording',
  waiting: 'Waiting to start',
  recording: 'Recording',
  paused: 'Paused',
  ended: 'Ended',
};

export function usePhase(): keyof typeof PHASES {
  return useLive(({ waiting, status }) => (waiting ? 'waiting' : (status.recording?.phase ?? 'idle')));
}

export function elapsedOf({ now, recording }: LiveStatus): number {
  return Math.max(0, now - (recording?.first ?? now));
}

/** Whether it is recording, for how long and until when. */
export function RunState(): ReactNode {
  const phase = usePhase();
  const status = useLive((live) => live.status);
  const isSimulated = useLive((live) => live.settings?.converter === 'simulated');
  const { recording, now } = status;
  const unsaved = recording && unsavedText(recording);
  return (
    <div className={`run-state row ${phase}`}>
      <strong role="status">{recording?.writeProblem ? `${PHASES[phase]}, not saved` : PHASES[phase]}</strong>
      {recording && (
        <span className="elapsed numeric" role="timer" aria-label="Elapsed time">
          {formatElapsed(elapsedOf(status))}
        </span>
      )}
      {recording?.endTime && (
        <span className="muted numeric">{formatElapsed(Math.max(0, recording.endTime - now + 999))} left</span>
      )}
      {unsaved && <span className="badge unsaved numeric">{unsaved}</span>}
      {isSimulated && <span className="badge">Simulated</span>}
    </div>
  );
}
