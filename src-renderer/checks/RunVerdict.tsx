import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { request } from '../bridge';
import { showChecks, useCheckResults } from './use-checks';
import { VerdictBadge } from './VerdictBadge';

/** A recording's verdict, as a way to its checks. It is nothing for one that has none. */
export function RunVerdict({ run }: { run: string }): ReactNode {
  const { answer: results } = useCheckResults(run);
  if (!results) return null;
  return (
    <button className="quiet run-verdict" title="Show the checks" onClick={() => showChecks(run)}>
      <VerdictBadge verdict={results.verdict} />
    </button>
  );
}

/** How far the run that is being recorded has come, from any tab. */
export function LiveVerdict(): ReactNode {
  const { answer: results } = useCheckResults(LIVE);
  if (!results) return null;
  const [slowest] = results.checks.flatMap(({ progress }) => progress ?? []).sort((a, b) => a.fraction - b.fraction);
  const show = (): void => void request('tabs.activate', LIVE).then(() => showChecks(LIVE));
  return (
    <button className="live-verdict" title="Show the checks" onClick={show}>
      <VerdictBadge verdict={results.verdict} pending={results} />
      {results.verdict === 'cannot-tell' && slowest && <span className="ellipsis numeric">{slowest.text}</span>}
    </button>
  );
}
