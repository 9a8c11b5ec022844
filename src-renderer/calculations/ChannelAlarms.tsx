import { useState, type ReactNode } from 'react';
import type { Alarm } from '../../src-shared/alarms/schema';
import { referencesOf } from '../../src-shared/formula/formula';
import { AlarmEditor } from '../alarms/AlarmEditor';
import { useAlarms, useAlarmSettings } from '../alarms/store';

/** The alarms that watch a live channel. They are saved by their own editor. */
export function ChannelAlarms({ channel, isSettled }: { channel: string; isSettled: boolean }): ReactNode {
  const own = useAlarmSettings().alarms.filter(({ when }) =>
    when.type === 'formula' ? referencesOf(when).includes(channel) : when.channel === channel,
  );
  const states = useAlarms((status) => status.alarms);
  const [editing, setEditing] = useState<{ alarm?: Alarm } | null>(null);
  return (
    <section>
      <strong>Alarms</strong>
      <ul className="channel-alarms">
        {own.map((alarm) => (
          <li key={alarm.id}>
            <button type="button" className="quiet" onClick={() => setEditing({ alarm })}>
              {states.find(({ id }) => id === alarm.id)?.name}
              {alarm.off && ' (off)'}
            </button>
          </li>
        ))}
      </ul>
      <div className="row">
        <button type="button" disabled={!isSettled} onClick={() => setEditing({})}>
          Add alarm…
        </button>
        {!isSettled && (
          <span className="hint">Press OK first, so that its limits can be in the channel’s new unit.</span>
        )}
      </div>
      {editing && <AlarmEditor alarm={editing.alarm} channel={channel} onClose={() => setEditing(null)} />}
    </section>
  );
}
