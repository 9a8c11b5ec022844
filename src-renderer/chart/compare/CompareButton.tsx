import { Layers } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { request } from '../../bridge';
import { ToolButton } from '../../controls/ToolButton';
import { RunsDialog } from '../../runs/RunsDialog';
import { changeChart } from '../chart-view';
import { WHOLE_RUN } from '../navigation';

/** Chooses the run that is laid under this one: from the list of runs, or any file that can be imported. */
export function CompareButton({ run }: { run: string }): ReactNode {
  const [asking, setAsking] = useState(false);

  function layUnder(earlier: string | null): void {
    if (earlier) changeChart(run, { earlier, earlierHidden: [], pairs: {}, slideMs: 0, elapsed: true, ...WHOLE_RUN });
  }

  return (
    <>
      <ToolButton
        icon={Layers}
        label="Compare"
        title="Lay another run under this one"
        onClick={() => setAsking(true)}
      />
      {asking && (
        <RunsDialog
          title="Compare with an earlier run"
          onChoose={(path) => request('compare.listed', path).then(layUnder)}
          onOtherFile={() => request('compare.file').then(layUnder)}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}
