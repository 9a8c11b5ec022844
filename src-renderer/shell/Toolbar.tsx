import { Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import { AlarmsButton } from '../alarms/AlarmsButton';
import { runCommand } from '../bridge';
import { ToolButton } from '../controls/ToolButton';
import { ExportButton } from '../export/ExportButton';
import { NoteButton } from '../notes/NoteButton';
import { TitleField } from '../notes/TitleField';
import { RecentRuns } from '../recent/RecentRuns';
import { ReportButton } from '../report/ReportButton';
import { StartStopButton } from '../start-stop/StartStopButton';
import { useLive } from '../stores/live';
import { RunButtons } from './RunButtons';
import { usePhase } from './RunState';

/** On show in every tab. On the left is the live run; on the right what sets it up, then what takes a run away. */
export function Toolbar(): ReactNode {
  const isSetUp = useLive((live) => live.settings !== null);
  return (
    <header className={`toolbar row ${usePhase()}`}>
      <h1 className="visually-hidden">TC-08 Recorder</h1>
      <RunButtons />
      {isSetUp ? <TitleField /> : <span className="spacer" />}
      <div className="row tools">
        <NoteButton />
        <AlarmsButton />
        <StartStopButton />
        <hr />
        <RecentRuns />
        <ReportButton />
        <ExportButton />
        <ToolButton icon={Settings} label="Preferences" iconOnly onClick={() => runCommand('preferences')} />
      </div>
    </header>
  );
}
