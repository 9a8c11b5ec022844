import '../channels/channels.css';
import '../shell/shell.css';
import './monitor.css';
import type { CSSProperties, ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { shownChannels } from '../../src-shared/run/model';
import { describeUnseen } from '../../src-shared/run/unseen';
import { SECOND } from '../../src-shared/time/duration';
import { AlarmSummary } from '../alarms/AlarmSummary';
import { ChannelList } from '../channels/ChannelList';
import { useRequest } from '../query';
import { RunState } from '../shell/RunState';
import { useIsRecording, useLive } from '../stores/live';
import { useShell } from '../stores/shell';

/** The readings, as large as the window allows, with whatever needs attention. */
export function MonitorWindow(): ReactNode {
  const streams = useLive((live) => live.streams);
  const unit = useLive((live) => live.settings?.temperatureUnit ?? 'C');
  const isRecording = useIsRecording();
  const extremes = useRequest('run.extremes', LIVE, { enabled: isRecording, everyMs: 2 * SECOND }).answer;
  const unseen = useShell((shell) => describeUnseen(shell.unseen));
  const faults = useShell((shell) => shell.notices).filter(({ level }) => level === 'error');
  const probes = shownChannels(streams).filter(({ input }) => input !== 0).length;
  return (
    <main className="monitor" style={{ '--probes': probes } as CSSProperties}>
      <h1 className="visually-hidden">Monitor</h1>
      <RunState />
      <div className="monitor-trouble row wrap">
        <AlarmSummary />
        {unseen && <span className="attention">{unseen}</span>}
        {faults.map(({ id, text }) => (
          <p key={id} className="problem" role="alert">
            {text}
          </p>
        ))}
      </div>
      <ChannelList run={LIVE} streams={streams} unit={unit} extremes={isRecording ? extremes : null} />
    </main>
  );
}
