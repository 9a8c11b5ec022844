import { useEffect, useState, type ReactNode } from 'react';
import type { UnitInfo } from '../../src-shared/thermocouples/inputs';
import { request } from '../bridge';
import { Dialog } from '../controls/Dialog';
import { useLive } from '../stores/live';
import { showDeviceDialog } from './device-dialog-store';
import { LibraryChoice } from './LibraryChoice';

const COLUMNS = ['Serial', 'Calibrated', 'Hardware', 'Variant', 'Driver', 'Kernel driver'];

/** The unit writes 14Mar24. */
function calibrationText(date: string): string {
  return date.replace(/^(\d\d)([a-z]{3})(\d\d)$/i, '$1 $2 20$3') || 'Unknown';
}

export function DeviceInfo(): ReactNode {
  const [units, setUnits] = useState<UnitInfo[] | null>(null);
  const wanted = useLive((live) => live.settings?.units);
  const states = useLive((live) => live.status.units.map((unit) => unit.state).join());
  useEffect(() => void request('devices.list').then(setUnits), [states]);
  const serials = [...new Set([...Object.keys(wanted ?? {}), ...(units ?? []).map((unit) => unit.serial)])];
  const close = (): void => showDeviceDialog(null);

  function row(serial: string): ReactNode {
    const unit = units?.find((each) => each.serial === serial);
    return (
      <tr key={serial}>
        <th scope="row">
          {serial} {unit?.simulated && <span className="badge">Simulated</span>}
        </th>
        {unit ? (
          <>
            <td>{calibrationText(unit.calibrationDate)}</td>
            <td>{unit.hardwareVersion}</td>
            <td>{unit.variant}</td>
            <td>{unit.driverVersion}</td>
            <td>{unit.kernelDriverVersion}</td>
          </>
        ) : (
          <td colSpan={COLUMNS.length - 1} className="muted">
            {units && 'Not connected. Plug it in; it is picked up by itself.'}
          </td>
        )}
      </tr>
    );
  }

  return (
    <Dialog
      title="Device info"
      width={720}
      onCancel={close}
      onSubmit={close}
      footer={
        <>
          <button type="button" onClick={() => showDeviceDialog('diagnostics')}>
            Diagnostics…
          </button>
          <span className="spacer" />
          <button type="submit" className="primary" data-autofocus>
            Close
          </button>
        </>
      }
    >
      {serials.length > 0 ? (
        <table className="list" aria-label="Units">
          <thead>
            <tr>
              {COLUMNS.map((column) => (
                <th key={column}>{column}</th>
              ))}
            </tr>
          </thead>
          <tbody>{serials.map(row)}</tbody>
        </table>
      ) : (
        <p className="muted">No unit is in use. Choose one with File &gt; New settings.</p>
      )}
      <LibraryChoice />
    </Dialog>
  );
}
