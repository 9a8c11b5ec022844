import type { ReactNode } from 'react';
import type { ChannelInfo } from '../../src-shared/run/model';
import { EpisodeBadge } from './EpisodeBadge';
import { useAlarms } from './store';

/** The most pressing of the channel's alarms that are on show. */
export function AlarmMark({ channel }: { channel: ChannelInfo }): ReactNode {
  const episode = useAlarms(({ episodes }) => episodes.find(({ channels }) => channels.includes(channel.key)));
  return (
    episode && (
      <div className="alarm-mark">
        <EpisodeBadge episode={episode} />
      </div>
    )
  );
}
