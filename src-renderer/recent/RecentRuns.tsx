import { useState, type ReactNode } from 'react';
import { RunsDialog } from '../runs/RunsDialog';

export function RecentRuns(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button onClick={() => setOpen(true)}>Runs</button>
      {isOpen && <RunsDialog onClose={() => setOpen(false)} />}
    </>
  );
}
