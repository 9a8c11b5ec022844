import { useState, type ReactNode } from 'react';
import { formatDuration, MINUTE } from '../../src-shared/time/duration';
import { request, useCommand } from '../bridge';
import { Dialog } from '../controls/Dialog';
import { ExplainedButton } from '../controls/ExplainedButton';
import { fileName } from '../format';
import { openWizard } from '../setup/wizard-store';
import { useLive } from '../stores/live';
import { AlarmsButton } from '../alarms/AlarmsButton';
import { MarkButton } from '../notes/MarkButton';
import { StartStopButton } from '../start-stop/StartStopButton';
import { RunState } from './RunState';

// A short trial is not worth a question; a long run may not be repeatable.
const CONFIRM_STOP_AFTER_MS = 5 * MINUTE;

const CHANNELS_IN_USE = {
  title: 'The channels are being recorded',
  text: 'A recording keeps its channels and its interval from start to end. Stop it first to change them.',
};

/** Record and Stop, with the state, the elapsed time and the file. It is on show in every tab. */
export function RecordBar(): ReactNode {
  const { settings, waiting, status } = useLive();
  const { recording, now } = status;
  const elapsed = Math.max(0, now - (recording?.first ?? now));
  const [confirming, setConfirming] = useState(false);
  const stop = (): void => {
    setConfirming(false);
    void request('recording.stop');
  };
  const askToStop = (): void => (elapsed > CONFIRM_STOP_AFTER_MS ? setConfirming(true) : stop());
  useCommand('stop', askToStop);

  return (
    <header className={`record-bar row ${recording ? 'recording' : waiting ? 'waiting' : ''}`}>
      <h1 className="visually-hidden">TC-08 Recorder</h1>
      <button
        className="record-button"
        disabled={!settings}
        onClick={recording || waiting ? askToStop : () => void request('recording.start')}
      >
        {recording || waiting ? 'Stop' : 'Record'}
      </button>
      <RunState />
      {waiting && <button onClick={() => void request('runs.start-now')}>Start now</button>}
      <MarkButton />
      <AlarmsButton />
      <StartStopButton />
      <ExplainedButton
        unavailable={recording !== null && CHANNELS_IN_USE}
        onClick={() => openWizard(settings ? 'edit' : 'new')}
      >
        Channels…
      </ExplainedButton>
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
