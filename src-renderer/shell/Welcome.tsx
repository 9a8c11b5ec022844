import type { ReactNode } from 'react';
import { request } from '../bridge';
import { openWizard } from '../setup/wizard-store';

export function Welcome(): ReactNode {
  return (
    <div className="empty-state stack panel">
      <h2>No channels are set up yet</h2>
      <p className="muted">
        Tell the recorder which thermocouples are plugged in, and their readings appear here. Without a unit you can try
        the simulator.
      </p>
      <div className="row">
        <button className="primary" onClick={() => openWizard('new')}>
          Set up channels…
        </button>
        <button onClick={() => void request('file.open')}>Open a recording…</button>
      </div>
      <button className="quiet" onClick={() => void request('help.show', 'getting-started')}>
        New to this? Read Getting started
      </button>
    </div>
  );
}
