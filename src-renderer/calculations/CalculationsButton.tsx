import { useState, type ReactNode } from 'react';
import type { Calculations } from '../../src-shared/ipc/calculations';
import { LIVE } from '../../src-shared/ipc/names';
import { request, useCommand } from '../bridge';
import { useLive } from '../stores/live';
import { useShell } from '../stores/shell';
import { CalculationsDialog } from './CalculationsDialog';

/** Acts on the tab in front. */
export function CalculationsButton(): ReactNode {
  const available = useShell((shell) => shell.tabs.active !== LIVE);
  const isSetUp = useLive((live) => live.settings !== null);
  const [opened, setOpened] = useState<{ run: string; calculations: Calculations } | null>(null);

  async function open(): Promise<void> {
    const run = useShell.getState().tabs.active;
    const calculations = await request('calculations.get', run);
    setOpened((current) => current ?? { run, calculations });
  }
  useCommand('calculations', () => void open());

  return (
    <>
      <button
        disabled={!available && !isSetUp}
        title="Calibration, scaling, filters and formula channels"
        onClick={() => void open()}
      >
        Calculations…
      </button>
      {opened && <CalculationsDialog {...opened} onClose={() => setOpened(null)} />}
    </>
  );
}
