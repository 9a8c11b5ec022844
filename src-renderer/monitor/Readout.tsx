import { memo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Readout as ReadoutState } from '../../src-shared/run/live';
import type { ChannelInfo } from '../../src-shared/run/model';
import { conversionFor, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { formatValue } from '../format';
import { useLive } from '../stores/live';
import { AlarmMark } from '../alarms/AlarmMark';
import { ProbeHint } from '../calculations/ProbeHint';

const STATE_LABELS: Record<Exclude<ReadoutState['state'], 'ok'>, string> = {
  waiting: 'Waiting…',
  missing: 'No reading',
  'over-range': '⚠ Over-range',
  disconnected: '✕ Disconnected',
};

export const Readout = memo(function Readout({
  channel,
  unit,
}: {
  channel: ChannelInfo;
  unit: TemperatureUnit;
}): ReactNode {
  const readout = useLive(useShallow((live) => live.status.readouts[channel.key]));
  const { state, value, min, max } = readout ?? { state: 'waiting', value: null, min: null, max: null };
  return (
    <li className={`readout panel ${state}`} style={{ borderLeftColor: channel.color }} aria-label={channel.name}>
      <div className="readout-name ellipsis" title={channel.name}>
        {channel.name}
      </div>
      <div className="readout-reading">
        {state === 'ok' ? (
          <div className="readout-value numeric">
            {formatValue(value, channel, unit)}
            <span className="readout-unit"> {conversionFor(channel, unit).unit}</span>
          </div>
        ) : (
          <div className="readout-state">
            {readout?.below && state === 'over-range' ? '⚠ Under-range' : STATE_LABELS[state]}
          </div>
        )}
      </div>
      <div className="readout-extremes numeric muted">
        <span>min {formatValue(min, channel, unit)}</span> <span>max {formatValue(max, channel, unit)}</span>
      </div>
      <AlarmMark channel={channel} />
      <ProbeHint channel={channel} />
    </li>
  );
});
