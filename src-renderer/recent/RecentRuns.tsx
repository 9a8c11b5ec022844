import { List } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ToolButton } from '../controls/ToolButton';
import { RunsDialog } from '../runs/RunsDialog';

export function RecentRuns(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <ToolButton icon={List} label="Runs" onClick={() => setOpen(true)} />
      {isOpen && <RunsDialog onClose={() => setOpen(false)} />}
    </>
  );
}
