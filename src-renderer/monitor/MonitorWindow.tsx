import '../channels/channels.css';
import '../shell/shell.css';
import './monitor.css';
import { useSyncExternalStore, type CSSProperties, type ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { describeUnseen } from '../../src-shared/run/unseen';
import { SECOND } from '../../src-shared/time/duration';
import { AlarmSummary } from '../alarms/AlarmSummary';
import { ChannelList } from '../channels/ChannelList';
import { groupsOf, type Group } from '../channels/groups';
import { useRequest } from '../query';
import { RunState } from '../shell/RunState';
import { useIsRecording, useLive } from '../stores/live';
import { useShell } from '../stores/shell';

/** A row with a name and a reading is about this many times as wide as it is high. */
const ROW_SHAPE = 5;
const NARROWEST_ROW = 280;

function onResize(listener: () => void): () => void {
  window.addEventListener('resize', listener);
  return () => window.removeEventListener('resize', listener);
}

/** As many columns as make the readings largest. */
function layoutOf(groups: Group[], width: number, height: number): CSSProperties {
  const probes = groups.map(({ channels }) => channels.filter(({ input }) => input !== 0).length);
  const rowsIn = (columns: number): number => probes.reduce((sum, count) => sum + Math.ceil(count / columns), 0);
  const sizeIn = (columns: number): number => Math.min((0.7 * height) / rowsIn(columns), width / columns / ROW_SHAPE);
  const columns = [1, 2, 3, 4].reduce((best, each) =>
    width / each >= NARROWEST_ROW && sizeIn(each) > sizeIn(best) ? each : best,
  );
  return { '--columns': columns, '--rows': rowsIn(columns), '--groups': groups.length } as CSSProperties;
}

/** The readings, as large as the window allows, with whatever needs attention. */
export function MonitorWindow(): ReactNode {
  const streams = useLive((live) => live.streams);
  const unit = useLive((live) => live.settings?.temperatureUnit ?? 'C');
  const isRecording = useIsRecording();
  const extremes = useRequest('run.extremes', LIVE, { enabled: isRecording, everyMs: 2 * SECOND }).answer;
  const unseen = useShell((shell) => describeUnseen(shell.unseen));
  const faults = useShell((shell) => shell.notices).filter(({ level }) => level === 'error');
  const width = useSyncExternalStore(onResize, () => innerWidth);
  const height = useSyncExternalStore(onResize, () => innerHeight);
  const layout = layoutOf(groupsOf(streams), width, height);
  return (
    <main className="monitor" style={layout}>
      <h1 className="visually-hidden">Monitor</h1>
      <RunState />
      <div className="monitor-trouble row wrap">
        <AlarmSummary />
        {unseen && <span className="attention">{unseen}</span>}
        {faults.map(({ id, text }) => (
          <p key={id} className="problem" role="alert" title={text}>
            {text.split(/(?<=\.) /)[0]}
          </p>
        ))}
      </div>
      <ChannelList run={LIVE} streams={streams} unit={unit} extremes={isRecording ? extremes : null} />
    </main>
  );
}
