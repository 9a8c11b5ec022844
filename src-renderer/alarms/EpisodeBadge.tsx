import './alarms.css';
import type { ReactNode } from 'react';
import { SEVERITY_NAMES, type Episode } from '../../src-shared/alarms/status';

export function stateOf({ cleared, acknowledged }: Episode): 'active' | 'acknowledged' | 'cleared' {
  if (cleared !== null) return 'cleared';
  return acknowledged ? 'acknowledged' : 'active';
}

/** Severity and state, by word and by shape as well as by colour. */
export function EpisodeBadge({ episode }: { episode: Episode }): ReactNode {
  const { severity } = episode;
  const state = stateOf(episode);
  const mark = { active: severity === 'critical' ? '◆' : '▲', acknowledged: '✓', cleared: '○' }[state];
  return (
    <span className={`alarm-badge ${severity} ${state}`} title={episode.name}>
      <span aria-hidden>{mark} </span>
      {SEVERITY_NAMES[severity]}, {state}
    </span>
  );
}
