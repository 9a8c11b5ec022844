import type { ReactNode } from 'react';
import { unsavedText } from '../../src-shared/run/health';
import { formatDuration, formatElapsed } from '../../src-shared/time/duration';
import { LIVE } from '../../src-shared/ipc/names';
import { plural } from '../../src-shared/basics/numbers';
import { shownChannels } from '../../src-shared/run/model';
import { request } from '../bridge';
import { fileName } from '../format';
import { describeMoment } from '../../src-shared/settings/describe-moment';
import { useLive } from '../stores/live';

const PHASES = { recording: 'Recording', paused: 'Paused', ended: 'Ended' };

/** Whether it is recording, for how long, until when, and where to. */
export function RunState(): ReactNode {
  const { settings, streams, folder, waiting, status } = useLive();
  const { recording, now } = status;
  const channels = shownChannels(streams);
  const start = !recording && describeMoment(settings?.runs?.start, channels, ', ');
  const stop = describeMoment(
    recording?.endTime ? { condition: settings?.runs?.stop?.condition } : settings?.runs?.stop,
    channels,
    ' or ',
  );
  const plan = [
    settings && `every ${formatDuration(settings.intervalMs)}`,
    start && `starts ${start}`,
    stop && `stops ${stop}`,
  ]
    .filter(Boolean)
    .join(' · ');
  const state = waiting ? 'Waiting to start' : recording ? PHASES[recording.phase] : 'Not recording';
  const unsaved = recording && unsavedText(recording);

  return (
    <div className="record-state">
      <div className="row">
        <strong role="status">{recording?.writeProblem ? `${state}, not saved` : state}</strong>
        {recording && (
          <span className="elapsed numeric" role="timer" aria-label="Elapsed time">
            {formatElapsed(Math.max(0, now - (recording.first ?? now)))}
          </span>
        )}
        {recording?.endTime && (
          <span className="time-left numeric">· {formatElapsed(Math.max(0, recording.endTime - now + 999))} left</span>
        )}
        {unsaved && <span className="badge unsaved numeric">{unsaved}</span>}
        {settings?.converter === 'simulated' && <span className="badge">Simulated</span>}
        <span className="muted ellipsis" title={plan}>
          {plan}
        </span>
      </div>
      <div className="row muted record-file">
        <span className="ellipsis numeric" title={recording?.path ?? folder}>
          {recording ? fileName(recording.path) : `Saves to ${folder}`}
        </span>
        <button
          className="quiet"
          onClick={() => void (recording ? request('run.reveal', LIVE) : request('recording.choose-folder'))}
        >
          {recording ? 'Show in folder' : 'Change folder…'}
        </button>
        {recording && <span className="ellipsis numeric">{plural(recording.scans, 'scan')}</span>}
      </div>
    </div>
  );
}
