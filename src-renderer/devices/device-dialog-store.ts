import { create } from 'zustand';

type Shown = 'info' | 'diagnostics' | null;

export const useDeviceDialog = create<{ shown: Shown }>(() => ({ shown: null }));

export function showDeviceDialog(shown: Shown): void {
  useDeviceDialog.setState({ shown });
}
