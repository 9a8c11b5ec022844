import type { ReactNode } from 'react';
import { request } from '../bridge';
import { showDeviceDialog } from '../devices/device-dialog-store';
import { Readouts } from './Readouts';

export function Monitor(): ReactNode {
  return (
    <section className="monitor" aria-label="Monitor">
      <Readouts />
      <div className="row wrap">
        <button className="quiet" onClick={() => void request('live.reset-extremes')}>
          Reset min and max
        </button>
        <span className="spacer" />
        <button className="quiet" onClick={() => showDeviceDialog('info')}>
          Device info
        </button>
        <button
          className="quiet"
          title="A small window that stays on top"
          onClick={() => void request('live.open-monitor')}
        >
          Own window
        </button>
      </div>
    </section>
  );
}
