import { useMemo, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Reply } from '../../src-shared/ipc/contract';
import { LIVE } from '../../src-shared/ipc/names';
import type { StreamInfo } from '../../src-shared/run/model';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { isAbout, useAlarms } from '../alarms/store';
import { seriesOf } from '../chart/series';
import { useLive } from '../stores/live';
import { showChannels, useHighlight } from '../stores/view';
import { ChannelRow } from './ChannelRow';
import { GroupHeading } from './GroupHeading';
import { groupsOf } from './groups';

// One full unit, and two.
const ROOMY = 10;
const MANY = 18;

interface ChannelListProps {
  run: string;
  streams: StreamInfo[];
  unit: TemperatureUnit;
  /** The run's. Without them, the monitor's own are shown. */
  extremes: Reply<'run.extremes'>;
  /** Rows switch their traces and open their editors. */
  editable?: boolean;
}

/** Every channel with its reading and state, by unit. A long list gets a filter. */
export function ChannelList({ run, streams, unit, extremes, editable = false }: ChannelListProps): ReactNode {
  const groups = useMemo(() => groupsOf(streams), [streams]);
  const channels = useMemo(() => groups.flatMap((group) => group.channels), [groups]);
  const dashes = useMemo(() => {
    const series = seriesOf(run, { streams, temperatureUnit: unit });
    return new Map(series.map(({ id, dash }) => [id, dash]));
  }, [run, streams, unit]);
  const [filter, setFilter] = useState('');
  const [onlyFaults, setOnlyFaults] = useState(false);
  const [folded, setFolded] = useState<string[]>([]);
  const isLong = channels.length > MANY;
  const isLive = run === LIVE;
  const episodes = useAlarms((status) => status.episodes);
  const faulty = useLive(
    useShallow(({ status }) =>
      isLong && isLive
        ? channels.filter(({ key }) => !['ok', 'waiting'].includes(status.readouts[key]?.state ?? 'waiting'))
        : [],
    ),
  );

  const wanted = isLong ? filter.trim().toLowerCase() : '';
  const found = new Set(
    (isLong && onlyFaults ? faulty : channels).filter(
      ({ name, key, input }) =>
        name.toLowerCase().includes(wanted) || (input !== undefined && key.toLowerCase().startsWith(wanted)),
    ),
  );
  const showOnlyFound = (): void => {
    showChannels(run, channels, false);
    showChannels(
      run,
      [...found].filter(({ input }) => wanted || input !== 0),
      true,
    );
  };

  return (
    <>
      {isLong && (
        <div className="channel-filter row wrap">
          <input
            type="search"
            aria-label="Find channels"
            placeholder={`Find in ${channels.length} channels`}
            title="By name or serial"
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
          {editable && (
            <>
              <button className="quiet" onClick={showOnlyFound}>
                {found.size < channels.length ? `Only these ${found.size}` : 'All'}
              </button>
              <button className="quiet" onClick={() => showChannels(run, channels, false)}>
                None
              </button>
            </>
          )}
          {isLive && (
            <label className={`row ${faulty.length > 0 ? 'problem' : 'muted'}`}>
              <input type="checkbox" checked={onlyFaults} onChange={({ target }) => setOnlyFaults(target.checked)} />
              Only faults ({faulty.length})
            </label>
          )}
        </div>
      )}
      <div
        className={`channel-groups ${channels.length > ROOMY ? 'compact' : 'roomy'}`}
        role="group"
        aria-label="Readouts"
        tabIndex={0}
        onPointerLeave={() => useHighlight.setState({ key: null })}
      >
        {found.size === 0 && (
          <p className="muted" role="status">
            {wanted ? 'No channel matches. Clear the filter to see them all.' : 'Every channel has a reading.'}
          </p>
        )}
        {groups.map((group) => {
          const isFolded = folded.includes(group.key);
          // An alarmed reading is never out of sight.
          const rows = group.channels.filter(
            (channel) =>
              (isLive && episodes.some((each) => isAbout(each, channel))) || (found.has(channel) && !isFolded),
          );
          if (rows.length === 0 && !group.channels.some((channel) => found.has(channel))) return null;
          return (
            <div key={group.key} className="channel-group">
              {(editable || groups.length > 1) && (
                <GroupHeading
                  run={run}
                  group={group}
                  editable={editable}
                  isFolded={isFolded}
                  onFold={() =>
                    setFolded(isFolded ? folded.filter((key) => key !== group.key) : [...folded, group.key])
                  }
                />
              )}
              <ul aria-label={group.title}>
                {rows.map((channel) => (
                  <ChannelRow
                    key={channel.key}
                    run={run}
                    channel={channel}
                    heading={groups.length > 1 ? (group.unit?.name ?? group.unit?.key) : undefined}
                    unit={unit}
                    dash={dashes.get(channel.key)!}
                    extremes={extremes?.[channel.key]}
                    editable={editable}
                  />
                ))}
              </ul>
            </div>
          );
        })}
      </div>
    </>
  );
}
