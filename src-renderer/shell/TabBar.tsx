import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { request } from '../bridge';
import { fileName } from '../format';
import { useIsRecording } from '../stores/live';
import { useShell } from '../stores/shell';

export function TabBar(): ReactNode {
  const { open, active } = useShell((shell) => shell.tabs);
  const canExport = useIsRecording() || active !== LIVE;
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
      <button onClick={() => void request('file.open')}>Open…</button>
      <button
        disabled={!canExport}
        title={canExport ? undefined : 'Record or open a run first'}
        onClick={() => void request('file.export', active)}
      >
        Export…
      </button>
    </nav>
  );
}
