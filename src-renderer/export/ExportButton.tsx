import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { request } from '../bridge';
import { useIsRecording } from '../stores/live';
import { useShell } from '../stores/shell';

export function ExportButton(): ReactNode {
  const active = useShell((shell) => shell.tabs.active);
  const canExport = useIsRecording() || active !== LIVE;
  return (
    <button
      disabled={!canExport}
      title={canExport ? undefined : 'Record or open a run first'}
      onClick={() => void request('file.export', active)}
    >
      Export…
    </button>
  );
}
