import { Fragment, type ReactNode } from 'react';
import { useHighlight } from '../stores/view';
import { changeChart, type ChartView } from './chart-view';
import { LineKey } from './LineKey';
import { areAlike, type Series } from './series';

/** The traces of the run that is laid underneath. `series` are those of both runs. */
export function EarlierLegend({ run, series, view }: { run: string; series: Series[]; view: ChartView }): ReactNode {
  const { earlierHidden: hidden, pairs } = view;
  const show = (id: string, on: boolean): void =>
    changeChart(run, { earlierHidden: on ? hidden.filter((each) => each !== id) : [...hidden, id] });

  // Another logger has other names, and no inputs.
  function partnerChoice(own: Series): ReactNode {
    const alike = series.filter((each) => !each.earlier && areAlike(each, own));
    if (alike.length === 0 || (own.partner && !(own.id in pairs))) return null;
    return (
      <select
        aria-label={`Partner of ${own.name}`}
        value={own.partner?.id ?? ''}
        onChange={({ target }) => changeChart(run, { pairs: { ...pairs, [own.id]: target.value } })}
      >
        <option value="">Pair with…</option>
        {alike.map(({ id, name }) => (
          <option key={id} value={id}>
            with {name}
          </option>
        ))}
      </select>
    );
  }

  return (
    <div
      className="legend"
      role="group"
      aria-label="Channels of the earlier run"
      onPointerLeave={() => useHighlight.setState({ key: null })}
    >
      {series
        .filter(({ earlier }) => earlier)
        .map((own) => (
          <Fragment key={own.id}>
            <label className="row" title={own.name} onPointerEnter={() => useHighlight.setState({ key: own.id })}>
              <input
                type="checkbox"
                checked={!hidden.includes(own.id)}
                onChange={({ target }) => show(own.id, target.checked)}
              />
              <LineKey series={own} />
              <span className="ellipsis">{own.name}</span>
            </label>
            {partnerChoice(own)}
          </Fragment>
        ))}
    </div>
  );
}
