import type { ReactNode } from 'react';
import { useHighlight } from '../stores/view';
import { changeChart } from './chart-view';
import { LineKey } from './LineKey';
import type { Series } from './series';

/** The traces of the run that is laid underneath. `hidden` are the ids of those that are off. */
export function EarlierLegend({ run, series, hidden }: { run: string; series: Series[]; hidden: string[] }): ReactNode {
  const show = (id: string, on: boolean): void =>
    changeChart(run, { earlierHidden: on ? hidden.filter((each) => each !== id) : [...hidden, id] });
  return (
    <div
      className="legend"
      role="group"
      aria-label="Channels of the earlier run"
      onPointerLeave={() => useHighlight.setState({ key: null })}
    >
      {series.map((own) => (
        <label
          key={own.id}
          className="row"
          title={own.name}
          onPointerEnter={() => useHighlight.setState({ key: own.id })}
        >
          <input
            type="checkbox"
            checked={!hidden.includes(own.id)}
            onChange={({ target }) => show(own.id, target.checked)}
          />
          <LineKey series={own} />
          <span className="ellipsis">{own.name}</span>
        </label>
      ))}
    </div>
  );
}
