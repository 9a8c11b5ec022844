import { useState, type ReactNode } from 'react';
import { formatDuration, formatElapsed, MINUTE } from '../../src-shared/duration';
import { LIVE } from '../../src-shared/ipc/names';
import { request, useCommand } from '../bridge';
import { Dialog } from '../controls/Dialog';
import { fileName } from '../format';
import { openWizard } from '../setup/wizard-store';
import { useLive } from '../stores/live';
import { AlarmsButton } from '../alarms/AlarmsButton';
import { MarkButton } from '../notes/MarkButton';

// A short trial is not worth a question; a long run may not be repeatable.
const CONFIRM_STOP_AFTER_MS = 5 * MINUTE;

/** Record and Stop, with the state, the elapsed time and the file. It is on show in every tab. */
export function RecordBar(): ReactNode {
  const { settings, folder, status } = useLive();
  const { recording, now } = status;
  const elapsed = Math.max(0, now - (recording?.first ?? now));
  const [confirming, setConfirming] = useState(false);
  const stop = (): void => {
    setConfirming(false);
    void request('recording.stop');
  };
  const askToStop = (): void => (elapsed > CONFIRM_STOP_AFTER_MS ? setConfirming(true) : stop());
  useCommand('stop', askToStop);

  const state = !recording ? 'Not recording' : recording.writeProblem ? 'Recording, not saved' : 'Recording';
  return (
    <header className={`record-bar row ${recording ? 'recording' : ''}`}>
      <h1 className="visually-hidden">TC-08 Recorder</h1>
      <button
        className="record-button"
        disabled={!settings}
        onClick={recording ? askToStop : () => void request('recording.start')}
      >
        {recording ? 'Stop' : 'Record'}
      </button>
      <div className="record-state">
        <div className="row">
          <strong role="status">{state}</strong>
          {recording && (
            <span className="elapsed numeric" role="timer" aria-label="Elapsed time">
              {formatElapsed(elapsed)}
            </span>
          )}
          {settings && <span className="muted ellipsis">every {formatDuration(settings.intervalMs)}</span>}
          {settings?.converter === 'simulated' && <span className="badge">Simulated</span>}
        </div>
        <div className="row muted record-file">
          <span className="ellipsis" title={recording?.path ?? folder}>
            {recording ? fileName(recording.path) : `Saves to ${folder}`}
          </span>
          <button
            className="quiet"
            onClick={() => void (recording ? request('run.reveal', LIVE) : request('recording.choose-folder'))}
          >
            {recording ? 'Show in folder' : 'Change folder…'}
          </button>
        </div>
      </div>
      <MarkButton />
      <AlarmsButton />
      <button
        disabled={recording !== null}
        title={recording ? 'Stop the recording to change channels' : undefined}
        onClick={() => openWizard(settings ? 'edit' : 'new')}
      >
        Channels…
      </button>
      {confirming && recording && (
        <Dialog
          title="Stop the recording?"
          onCancel={() => setConfirming(false)}
          footer={
            <>
              <button type="button" data-autofocus onClick={() => setConfirming(false)}>
                Keep recording
              </button>
              <button type="button" className="primary" onClick={stop}>
                Stop recording
              </button>
            </>
          }
        >
          <p>
            It has run for {formatDuration(elapsed)}, into {fileName(recording.path)}.
          </p>
        </Dialog>
      )}
    </header>
  );
}
