import { memo, useState, type ReactNode } from 'react';
import { changeView } from '../stores/view';
import { changeChart } from './chart-view';
import { LineKey } from './LineKey';
import { PlacementSelect } from './PlacementSelect';
import type { Series } from './series';

const SEARCH_ABOVE = 18;

interface LegendProps {
  run: string;
  all: Series[];
  /** Ids of the series that are off. */
  hidden: string[];
  onHighlight(id: string | null): void;
}

export const Legend = memo(function Legend({ run, all, hidden, onHighlight }: LegendProps): ReactNode {
  const [search, setSearch] = useState('');
  const wanted = all.length > SEARCH_ABOVE ? search.trim().toLowerCase() : '';
  const found = all.filter(({ name }) => name.toLowerCase().includes(wanted));

  function hide(isOff: (series: Series) => boolean): void {
    const ids = (earlier: boolean): string[] =>
      all.filter((series) => series.earlier === earlier && isOff(series)).map(({ id }) => id);
    changeView(run, { hidden: ids(false) });
    changeChart(run, { earlierHidden: ids(true) });
  }

  // A channel takes its like in the earlier run along with it.
  const show = (id: string, on: boolean): void =>
    hide((series) => (series.id === id || series.partner?.id === id ? !on : hidden.includes(series.id)));

  return (
    <div className="legend" role="group" aria-label="Channels shown">
      <div className="legend-items" onPointerLeave={() => onHighlight(null)}>
        {found.map((series) => (
          <div key={series.id} className="legend-item" onPointerEnter={() => onHighlight(series.id)}>
            <label className="row" title={series.name}>
              <input
                type="checkbox"
                checked={!hidden.includes(series.id)}
                onChange={({ target }) => show(series.id, target.checked)}
              />
              <LineKey series={series} />
              <span className="ellipsis">{series.name}</span>
            </label>
            {!series.earlier && <PlacementSelect run={run} channel={series.id} name={series.name} />}
          </div>
        ))}
        {found.length === 0 && <span className="muted">No channel has “{search}” in its name.</span>}
      </div>
      <div className="legend-tools">
        {all.length > SEARCH_ABOVE && (
          <input
            type="search"
            aria-label="Find channels"
            placeholder={`Find in ${all.length} channels`}
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        )}
        <div>
          <button className="quiet" onClick={() => hide((series) => !found.includes(series))}>
            {wanted ? `Only these ${found.length}` : 'All'}
          </button>
          <button className="quiet" onClick={() => hide(() => true)}>
            None
          </button>
        </div>
      </div>
    </div>
  );
});
