import type { ReactNode } from 'react';
import { useIsRecording, useLive } from '../stores/live';
import { Readouts } from './Readouts';

export function MonitorWindow(): ReactNode {
  const simulated = useLive((live) => live.settings?.converter === 'simulated');
  return (
    <main className="monitor own-window">
      <div className="row">
        <h1>{useIsRecording() ? '● Recording' : 'Not recording'}</h1>
        {simulated && <span className="badge">Simulated</span>}
      </div>
      <Readouts />
    </main>
  );
}
