import './monitor.css';
import { useMemo, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { shownChannels } from '../../src-shared/run/model';
import { useLive } from '../stores/live';
import { Readout } from './Readout';

const FEW = 4;
// Two full units.
const MANY = 18;

/** Every channel's readout, as large as their number allows. A long list gets a filter. */
export function Readouts(): ReactNode {
  const streams = useLive((live) => live.streams);
  const unit = useLive((live) => live.settings?.temperatureUnit ?? 'C');
  const channels = useMemo(() => shownChannels(streams), [streams]);
  const [filter, setFilter] = useState('');
  const [onlyFaults, setOnlyFaults] = useState(false);
  const isLong = channels.length > MANY;
  const faulty = useLive(
    useShallow(({ status }) =>
      isLong ? channels.filter(({ key }) => !['ok', 'waiting'].includes(status.readouts[key]?.state ?? 'waiting')) : [],
    ),
  );

  const wanted = isLong ? filter.trim().toLowerCase() : '';
  const shown = (isLong && onlyFaults ? faulty : channels).filter(
    ({ name, key, input }) =>
      name.toLowerCase().includes(wanted) || (input !== undefined && key.toLowerCase().startsWith(wanted)),
  );
  const size = shown.length <= FEW ? 'few' : shown.length <= MANY ? 'many' : 'compact';
  return (
    <>
      {isLong && (
        <div className="readout-filter row wrap">
          <input
            type="search"
            aria-label="Filter readouts"
            placeholder={`Filter ${channels.length} readouts`}
            title="By name or serial"
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
          <label className={`row ${faulty.length > 0 ? 'problem' : 'muted'}`}>
            <input type="checkbox" checked={onlyFaults} onChange={({ target }) => setOnlyFaults(target.checked)} />
            Only faults ({faulty.length})
          </label>
        </div>
      )}
      {shown.length === 0 && isLong && (
        <p className="muted" role="status">
          {wanted ? 'No channel matches. Clear the filter to see them all.' : 'Every channel has a reading.'}
        </p>
      )}
      <ul className={`readouts ${size}`} aria-label="Readouts" tabIndex={0}>
        {shown.map((channel) => (
          <Readout key={channel.key} channel={channel} unit={unit} />
        ))}
      </ul>
    </>
  );
}
