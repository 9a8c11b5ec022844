import type { StreamInfo } from '../run/model';
import type { Alarm, Severity } from './schema';
import type { TemperatureUnit } from '../thermocouples/temperature-units';
import { amount, conversionsOf, unitFits, watchableChannels } from './conditions';
import { SEVERITY_NAMES } from './status';

export interface AlarmLimit {
  channel: string;
  /** In the channel's stored unit. */
  value: number;
  label: string;
  severity: Severity;
}

/** The lines to draw on a chart of these streams. */
export function alarmLimits(alarms: readonly Alarm[], streams: StreamInfo[], unit: TemperatureUnit): AlarmLimit[] {
  const channels = watchableChannels(streams);
  return alarms.flatMap(({ when, severity, off }) => {
    if (off || (when.type !== 'high' && when.type !== 'low' && when.type !== 'band')) return [];
    const channel = channels.get(when.channel);
    if (!channel || !unitFits(when, channel)) return [];
    const line = (side: string, value: number): AlarmLimit => ({
      channel: channel.key,
      value,
      severity,
      label: `${SEVERITY_NAMES[severity]}: ${channel.name} ${side} ${amount(value, conversionsOf(channel, unit).level)}`,
    });
    if (when.type === 'band') return [line('below', when.low), line('above', when.high)];
    return [line(when.type === 'high' ? 'above' : 'below', when.limit)];
  });
}
