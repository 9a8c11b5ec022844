import type { FeedLatest, FeedStatus } from '../../../src-shared/formats/feed';

type Sample = [labels: Record<string, string>, value: number | boolean];

function gauge(name: string, help: string, samples: Sample[]): string {
  const lines = samples.map(([labels, value]) => {
    const pairs = Object.entries(labels).map(
      ([label, text]) => `${label}="${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`,
    );
    return `tc08_${name}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''} ${Number(value)}\n`;
  });
  return `# HELP tc08_${name} ${help}\n# TYPE tc08_${name} gauge\n${lines.join('')}`;
}

/** Prometheus's text format. */
export function metrics({ channels }: FeedLatest, { simulated, units, recording, alarms }: FeedStatus): string {
  const source: Sample[0] = simulated ? { simulated: 'true' } : {};
  return [
    gauge(
      'reading',
      'The current reading. Absent while the channel has no good one.',
      channels.flatMap(({ name, unit, value }): Sample[] =>
        value === null ? [] : [[{ channel: name, unit, ...source }, value]],
      ),
    ),
    gauge(
      'channel_ok',
      'Whether the channel has a good, current reading.',
      channels.map(({ name, state }) => [{ channel: name }, state === 'ok']),
    ),
    gauge(
      'unit_streaming',
      'Whether the unit is connected and sending readings.',
      units.map(({ serial, state }) => [{ serial }, state === 'streaming']),
    ),
    gauge(
      'alarm_active',
      'Present for each alarm that has not cleared.',
      alarms.map(({ alarm, name, severity, state }) => [{ alarm, name, severity, state }, 1]),
    ),
    gauge('recording', 'Whether a recording is going on.', [[{}, recording !== null]]),
    gauge('write_failing', 'Whether the recording cannot be written.', [[{}, Boolean(recording?.problem)]]),
  ].join('');
}
