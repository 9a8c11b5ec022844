import './shell.css';
import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { Monitor } from '../monitor/Monitor';
import { ReportDialog } from '../report/ReportDialog';
import { RunView } from '../run/RunView';
import { Wizard } from '../setup/Wizard';
import { useLive } from '../stores/live';
import { useShell } from '../stores/shell';
import { ErrorBoundary } from './ErrorBoundary';
import { Notices } from './Notices';
import { RecordBar } from './RecordBar';
import { TabBar } from './TabBar';
import { Welcome } from './Welcome';
import { AlarmBar } from '../alarms/AlarmBar';
import { DeviceDialogs } from '../devices/DeviceDialogs';
import { Preferences } from '../feed/Preferences';
import { ImportDialogs } from '../import/ImportDialogs';

export function App(): ReactNode {
  const active = useShell((shell) => shell.tabs.active);
  const isSetUp = useLive((live) => live.settings !== null);
  return (
    <div className="app">
      <RecordBar />
      <AlarmBar />
      <Notices />
      <TabBar />
      <main className="workspace">
        <ErrorBoundary key={active}>
          {active === LIVE && isSetUp && <Monitor />}
          {active === LIVE && !isSetUp ? <Welcome /> : <RunView run={active} />}
        </ErrorBoundary>
      </main>
      <Wizard />
      <DeviceDialogs />
      <ImportDialogs />
      <Preferences />
      <ReportDialog />
    </div>
  );
}
