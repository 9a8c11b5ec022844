import './devices.css';
import type { ReactNode } from 'react';
import { useCommand } from '../bridge';
import { DeviceInfo } from './DeviceInfo';
import { showDeviceDialog, useDeviceDialog } from './device-dialog-store';
import { Diagnostics } from './Diagnostics';

export function DeviceDialogs(): ReactNode {
  const shown = useDeviceDialog((dialog) => dialog.shown);
  useCommand('device-info', () => showDeviceDialog('info'));
  useCommand('diagnostics', () => showDeviceDialog('diagnostics'));
  return shown === 'info' ? <DeviceInfo /> : shown === 'diagnostics' && <Diagnostics />;
}
