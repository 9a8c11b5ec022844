import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import { runCommand } from '../bridge';
import { ToolButton } from '../controls/ToolButton';
import { useActiveRunHasFile } from '../stores/active-run';

const NOTHING_RECORDED = {
  title: 'Nothing to report on',
  text: 'A report is made from a recording. Press Record first, or open an earlier run with Runs.',
};

export function ReportButton(): ReactNode {
  const hasRun = useActiveRunHasFile();
  return (
    <ToolButton
      icon={FileText}
      label="Report"
      className="outlined"
      unavailable={!hasRun && NOTHING_RECORDED}
      onClick={() => runCommand('report')}
    />
  );
}
