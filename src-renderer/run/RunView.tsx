import type { ReactNode } from 'react';
import { Chart } from '../chart/Chart';
import { useRun } from './use-run';

export function RunView({ run }: { run: string }): ReactNode {
  const { description, failure } = useRun(run);
  if (description) return <Chart run={run} {...description} />;
  return (
    <div className="empty-state stack panel">
      {failure && <h2>This run cannot be shown</h2>}
      <p role="status">{failure}</p>
    </div>
  );
}
