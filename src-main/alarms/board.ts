import { SEVERITY_NAMES, type Episode } from '../../src-shared/alarms/status';
import { formatDuration } from '../../src-shared/time/duration';
import type { AlarmChange } from './change';

export type Identity = Pick<Episode, 'alarm' | 'name' | 'severity'>;

/** The alarms on show. One leaves only when it has both cleared and been acknowledged. */
export class Board {
  private readonly shown = new Map<string, Episode>();
  private readonly lastChanged = new Map<string, number>();

  constructor(private readonly onChange: (change: AlarmChange) => void) {}

  /** Active before cleared, unacknowledged before acknowledged, critical before warning, then the newest first. */
  get episodes(): Episode[] {
    const rank = ({ cleared, acknowledged, severity }: Episode): number =>
      4 * Number(cleared !== null) + 2 * Number(acknowledged) + Number(severity === 'warning');
    return [...this.shown.values()].sort((a, b) => rank(a) - rank(b) || b.since - a.since);
  }

  /** Takes over what an earlier run of the program left on show. */
  restore(episodes: readonly Episode[]): void {
    for (const episode of episodes) this.shown.set(episode.alarm, episode);
  }

  rename(identity: Identity): void {
    const episode = this.shown.get(identity.alarm);
    if (episode?.cleared === null) this.shown.set(identity.alarm, { ...episode, ...identity });
  }

  raise(identity: Identity, time: number, cause: string, channels: string[]): void {
    const before = this.shown.get(identity.alarm);
    const unseen = before && !before.acknowledged && before.name === identity.name ? before : undefined;
    const trips = unseen ? unseen.trips + Number(unseen.cleared !== null) : 1;
    const since = unseen?.since ?? time;
    const episode = { ...identity, channels, cause, since, trips, cleared: null, acknowledged: false };
    this.put(episode);
    this.tell(changeOf(episode, 'active', time, `${title(episode)}. ${cause}`));
  }

  /** `why` is for an alarm that ends for another reason than its readings. */
  clear(alarm: string, time: number, why: string = 'It is back to normal.'): void {
    const episode = this.shown.get(alarm);
    if (episode?.cleared !== null) return;
    this.put({ ...episode, cleared: time });
    this.tell(changeOf(episode, 'cleared', time, `Alarm cleared: ${episode.name}. ${why}`));
  }

  acknowledge(alarm: string, time: number): void {
    const episode = this.shown.get(alarm);
    if (!episode || episode.acknowledged) return;
    this.put({ ...episode, acknowledged: true });
    this.tell(acknowledgement(episode, time));
  }

  /** The changes that tell a recording which starts at `time` of the alarms that are active already. */
  recap(time: number): AlarmChange[] {
    return this.episodes
      .filter(({ cleared }) => cleared === null)
      .flatMap((episode) => {
        const ago = formatDuration(Math.max(0, time - episode.since));
        const message = `${title(episode)}. It was active already, and first tripped ${ago} earlier.`;
        const active = changeOf(episode, 'active', time, message);
        return episode.acknowledged ? [active, acknowledgement(episode, time)] : [active];
      })
      .map((change) => this.inOrder(change));
  }

  private tell(change: AlarmChange): void {
    this.onChange(this.inOrder(change));
  }

  /** Scans arrive a little late, and events are listed by time: a change must not come out before the one it follows. */
  private inOrder(change: AlarmChange): AlarmChange {
    const time = Math.max(change.time, this.lastChanged.get(change.alarm) ?? -Infinity);
    this.lastChanged.set(change.alarm, time);
    return { ...change, time };
  }

  private put(episode: Episode): void {
    if (episode.acknowledged && episode.cleared !== null) this.shown.delete(episode.alarm);
    else this.shown.set(episode.alarm, episode);
  }
}

function title({ severity, name }: Episode): string {
  return `${SEVERITY_NAMES[severity]} alarm: ${name}`;
}

function acknowledgement(episode: Episode, time: number): AlarmChange {
  return changeOf(episode, 'acknowledged', time, `Alarm acknowledged: ${episode.name}.`);
}

function changeOf(episode: Episode, state: AlarmChange['state'], time: number, message: string): AlarmChange {
  const { alarm, name, severity, channels } = episode;
  return { alarm, name, severity, state, time, message, ...(channels.length === 1 && { channel: channels[0] }) };
}
