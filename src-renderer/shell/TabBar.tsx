import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { request } from '../bridge';
import { ToolButton } from '../controls/ToolButton';
import { useShell } from '../stores/shell';
import { tabNames } from './tab-names';

/** Only while a recording is open: the live run alone needs no tab. */
export function TabBar(): ReactNode {
  const tabs = useShell((shell) => shell.tabs);
  if (tabs.open.length === 0) return null;
  return (
    <nav className="tab-bar row" aria-label="Open runs">
      {[{ run: LIVE, name: 'Live', detail: '' }, ...tabNames(tabs)].map(({ run, name, detail }) => (
        <div key={run} className={`tab row ${run === tabs.active ? 'active' : ''}`}>
          <button
            className="tab-name row"
            aria-current={run === tabs.active}
            title={run === LIVE ? undefined : run}
            onClick={() => void request('tabs.activate', run)}
          >
            <span className="ellipsis">{name}</span> {detail && <span className="tab-detail numeric">{detail}</span>}
          </button>
          {run !== LIVE && (
            <ToolButton
              icon={X}
              label={`Close ${name} ${detail}`.trim()}
              iconOnly
              onClick={() => void request('tabs.close', run)}
            />
          )}
        </div>
      ))}
    </nav>
  );
}
