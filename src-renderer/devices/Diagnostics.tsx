import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import { request, usePush } from '../bridge';
import { Dialog } from '../controls/Dialog';
import { useWizard } from '../setup/wizard-store';
import { useIsRecording, useLive } from '../stores/live';
import { CopyButton } from './CopyButton';
import { showDeviceDialog } from './device-dialog-store';

function fetchReport(check: boolean, trace: boolean = false): Promise<string> {
  return request('devices.report', { check, trace }).catch(
    (error: unknown) => `The report failed: ${messageOf(error)}`,
  );
}

export function Diagnostics(): ReactNode {
  const [report, setReport] = useState<string | null>(null);
  const [checking, setChecking] = useState<string | null>(null);
  const [trace, setTrace] = useState(false);
  const simulated = useLive((live) => live.settings?.converter === 'simulated');
  const recording = useIsRecording();
  const inWizard = useWizard((wizard) => wizard.mode !== null);
  useEffect(() => void fetchReport(false).then(setReport), []);
  usePush('devices.checking', setChecking);

  async function check(): Promise<void> {
    setChecking('Opening the unit');
    setReport(await fetchReport(true, trace));
    setChecking(null);
  }

  // The checks hold the unit, so nothing else may be started until they are over.
  const close = (): void => (checking ? undefined : showDeviceDialog(null));
  const busyWith = recording ? 'Stop the recording' : inWizard && 'Finish or cancel the set-up';
  return (
    <Dialog
      title="Diagnostics"
      width={820}
      onCancel={close}
      onSubmit={close}
      footer={
        <>
          <button type="button" disabled={!report || Boolean(checking || busyWith)} onClick={() => void check()}>
            Test the unit
          </button>
          <span className="hint">
            {busyWith ? `${busyWith} to test the unit.` : 'Monitoring pauses for up to two minutes.'}
          </span>
          <span className="spacer" />
          <CopyButton label="Copy report" text={checking ? null : report} />
          <button type="submit" className="primary" disabled={Boolean(checking)} data-autofocus>
            Close
          </button>
        </>
      }
    >
      <p className="muted" role="status">
        {checking ? `Testing: ${checking}…` : 'Paste this into a bug report. It holds no readings.'}
      </p>
      <pre className="plain-text report panel" role="region" aria-label="Report" tabIndex={0}>
        {report ?? 'Looking…'}
      </pre>
      {!simulated && (
        <label className="row">
          <input type="checkbox" checked={trace} onChange={({ target }) => setTrace(target.checked)} />
          With the test, save a trace of the driver's calls to send with the report. It holds a few readings.
        </label>
      )}
    </Dialog>
  );
}
