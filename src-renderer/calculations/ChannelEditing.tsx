import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { Calculations } from '../../src-shared/ipc/calculations';
import { request, useCommand } from '../bridge';
import { useShell } from '../stores/shell';
import { CalculationsDialog } from './CalculationsDialog';

const useEditing = create<{ open: { run: string; calculations: Calculations; only?: string } | null }>(() => ({
  open: null,
}));

/** Opens the editor of one channel, or without a key that of all the run's channels and formulas. */
export async function editChannel(run: string, only?: string): Promise<void> {
  const calculations = await request('calculations.get', run);
  useEditing.setState(({ open }) => ({ open: open ?? { run, calculations, only } }));
}

export function ChannelEditing(): ReactNode {
  const open = useEditing((state) => state.open);
  useCommand('calculations', () => void editChannel(useShell.getState().tabs.active));
  return open && <CalculationsDialog {...open} onClose={() => useEditing.setState({ open: null })} />;
}
