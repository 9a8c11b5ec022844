import { useState, type ReactNode } from 'react';
import { useCommand } from '../bridge';
import { useLive } from '../stores/live';
import { StartStopDialog } from './StartStopDialog';

export function StartStopButton(): ReactNode {
  const settings = useLive((live) => live.settings);
  const [isOpen, setOpen] = useState(false);
  useCommand('start-and-stop', () => setOpen(true));
  return (
    <>
      <button disabled={!settings} onClick={() => setOpen(true)}>
        Start and stop…
      </button>
      {isOpen && settings && <StartStopDialog settings={settings} onClose={() => setOpen(false)} />}
    </>
  );
}
