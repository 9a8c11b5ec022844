import './monitor.css';
import { useMemo, type ReactNode } from 'react';
import { shownChannels } from '../../src-shared/run';
import { useLive } from '../stores/live';
import { Readout } from './Readout';

/** Every channel's readout, as large as their number allows. */
export function Readouts(): ReactNode {
  const streams = useLive((live) => live.streams);
  const unit = useLive((live) => live.settings?.temperatureUnit ?? 'C');
  const channels = useMemo(() => shownChannels(streams), [streams]);
  return (
    <ul className={`readouts ${channels.length <= 4 ? 'few' : 'many'}`} aria-label="Readouts" tabIndex={0}>
      {channels.map((channel) => (
        <Readout key={channel.key} channel={channel} unit={unit} />
      ))}
    </ul>
  );
}
