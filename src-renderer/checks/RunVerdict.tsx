import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { useView } from '../stores/view';
import { showChecks, useCheckResults } from './use-checks';
import { VerdictBadge } from './VerdictBadge';

/** A run's verdict, and how far it has come, as a way to its checks. It is nothing for a run that has none. */
export function RunVerdict({ run }: { run: string }): ReactNode {
  const { answer: results } = useCheckResults(run);
  const isOnShow = useView(run, ({ page }) => page === 'checks');
  if (!results || isOnShow) return null;
  const [slowest] = results.checks.flatMap(({ progress }) => progress ?? []).sort((a, b) => a.fraction - b.fraction);
  return (
    <button className="quiet run-verdict row" title="Show the checks" onClick={() => showChecks(run)}>
      <VerdictBadge verdict={results.verdict} pending={run === LIVE && results} />
      {run === LIVE && results.verdict === 'cannot-tell' && slowest && (
        <span className="muted numeric">{slowest.text}</span>
      )}
    </button>
  );
}
