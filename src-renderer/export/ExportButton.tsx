import { useState, type ReactNode } from 'react';
import type { ExportDefaults } from '../../src-shared/ipc/export';
import { LIVE } from '../../src-shared/ipc/names';
import type { RunInfo } from '../../src-shared/run/model';
import { request, useCommand } from '../bridge';
import { ExplainedButton } from '../controls/ExplainedButton';
import { useIsRecording } from '../stores/live';
import { useShell } from '../stores/shell';
import { AutoExportDialog } from './AutoExportDialog';
import { ExportDialog } from './ExportDialog';
import './export.css';

const NOTHING_RECORDED = {
  title: 'Nothing to export',
  text: 'Live readings are saved only while recording. Press Record first, or open an earlier run from Runs.',
};

export function ExportButton(): ReactNode {
  const active = useShell((shell) => shell.tabs.active);
  const canExport = useIsRecording() || active !== LIVE;
  const [manual, setManual] = useState<{ run: string; info: RunInfo; defaults: ExportDefaults } | null>(null);
  const [automatic, setAutomatic] = useState<ExportDefaults | null>(null);

  async function openManual(): Promise<void> {
    const [info, defaults] = await Promise.all([request('chart.info', active), request('export.defaults')]);
    setManual((open) => open ?? { run: active, info, defaults });
  }
  const openAutomatic = (): void => void request('export.defaults').then(setAutomatic);
  useCommand('export', () => void openManual());
  useCommand('auto-export', openAutomatic);

  return (
    <>
      <ExplainedButton unavailable={!canExport && NOTHING_RECORDED} onClick={() => void openManual()}>
        Export…
      </ExplainedButton>
      {manual && <ExportDialog {...manual} onAutomate={openAutomatic} onClose={() => setManual(null)} />}
      {automatic && <AutoExportDialog excel={automatic.excel} onClose={() => setAutomatic(null)} />}
    </>
  );
}
