import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { runCommand } from '../bridge';
import { ToolButton } from '../controls/ToolButton';
import { useIsRecording } from '../stores/live';
import { useShell } from '../stores/shell';

const NOTHING_RECORDED = {
  title: 'Nothing to report on',
  text: 'A report is made from a recording. Press Record first, or open an earlier run with Runs.',
};

export function ReportButton(): ReactNode {
  const isFile = useShell((shell) => shell.tabs.active !== LIVE);
  const hasRun = useIsRecording() || isFile;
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
