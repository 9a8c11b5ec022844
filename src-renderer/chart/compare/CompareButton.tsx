import { Layers } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { request } from '../../bridge';
import { Dialog } from '../../controls/Dialog';
import { ToolButton } from '../../controls/ToolButton';
import { fileName } from '../../format';
import { showFailure } from '../../stores/failure';
import { useShell } from '../../stores/shell';
import { changeChart } from '../chart-view';
import { WHOLE_RUN } from '../navigation';

/** Chooses the run that is laid under this one: an open one, or any file. */
export function CompareButton({ run }: { run: string }): ReactNode {
  const others = useShell((shell) => shell.tabs.open).filter((path) => path !== run);
  const [asking, setAsking] = useState(false);

  async function choose(open?: string): Promise<void> {
    setAsking(false);
    const earlier = await request('chart.choose-earlier', open).catch(showFailure);
    if (earlier) changeChart(run, { earlier, earlierHidden: [], slideMs: 0, elapsed: true, ...WHOLE_RUN });
  }

  return (
    <>
      <ToolButton
        icon={Layers}
        label="Compare"
        title="Lay an earlier run under this one"
        onClick={() => (others.length > 0 ? setAsking(true) : void choose())}
      />
      {asking && (
        <Dialog
          title="Compare with an earlier run"
          onCancel={() => setAsking(false)}
          footer={
            <>
              <button type="button" onClick={() => void choose()}>
                Another file…
              </button>
              <button type="button" onClick={() => setAsking(false)}>
                Cancel
              </button>
            </>
          }
        >
          <p>It is drawn dashed under this run, with the two starts lined up.</p>
          {others.map((path) => (
            <button key={path} type="button" className="ellipsis" title={path} onClick={() => void choose(path)}>
              {fileName(path)}
            </button>
          ))}
        </Dialog>
      )}
    </>
  );
}
