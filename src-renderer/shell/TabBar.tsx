import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { request } from '../bridge';
import { fileName } from '../format';
import { useShell } from '../stores/shell';
import { CalculationsButton } from '../calculations/CalculationsButton';
import { ExportButton } from '../export/ExportButton';
import { RecentRuns } from '../recent/RecentRuns';

export function TabBar(): ReactNode {
  const { open, active } = useShell((shell) => shell.tabs);
  return (
    <nav className="tab-bar row" aria-label="Runs">
      <div className="tabs row">
        {[LIVE, ...open].map((run) => {
          const name = run === LIVE ? 'Live' : fileName(run).replace(/\.tc08$/i, '');
          return (
            <div key={run} className={`tab row ${run === active ? 'active' : ''}`}>
              <button
                className="tab-name ellipsis"
                aria-current={run === active}
                title={run === LIVE ? undefined : run}
                onClick={() => void request('tabs.activate', run)}
              >
                {name}
              </button>
              {run !== LIVE && (
                <button className="quiet" aria-label={`Close ${name}`} onClick={() => void request('tabs.close', run)}>
                  ✕
                </button>
              )}
            </div>
          );
        })}
      </div>
      <span className="spacer" />
      <CalculationsButton />
      <RecentRuns />
      <button onClick={() => void request('file.open')}>Open…</button>
      <ExportButton />
    </nav>
  );
}
