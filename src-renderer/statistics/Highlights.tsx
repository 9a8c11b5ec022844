import type { ReactNode } from 'react';
import { isProbe, type Spread, type Statistics } from '../../src-shared/review/statistics';
import { shownChannels } from '../../src-shared/run/model';
import { formatNumber } from '../format';
import type { RunTimes } from '../run/run-times';
import { TimeLink } from '../run/TimeLink';
import type { RunProps } from '../run/use-run';

interface HighlightsProps extends Pick<RunProps, 'run' | 'info'> {
  times: RunTimes;
  statistics: Statistics | null;
  spread: Spread | null;
  /** The spread is that of a sample. */
  isRough: boolean;
}

/** How hot, how cold and how even, across the probes. */
export function Highlights({ run, info, times, statistics, spread, isRough }: HighlightsProps): ReactNode {
  const keys = shownChannels(info.streams).flatMap((channel) => (isProbe(channel, info.streams) ? channel.key : []));
  if (keys.length === 0) return null;
  const probes = statistics?.channels.filter(({ key, count }) => count > 0 && keys.includes(key)) ?? [];
  const [hottest] = probes.toSorted((a, b) => b.max!.value - a.max!.value);
  const [coldest] = probes.toSorted((a, b) => a.min!.value - b.min!.value);

  const card = (
    label: string,
    figure?: { value: number; unit: string; detail: string; time?: number },
    rough?: string,
  ): ReactNode => (
    <div>
      <dt className="muted">{label}</dt>
      <dd className={`highlight-value numeric${rough ? ' rough' : ''}`}>
        {rough && <small>{rough} </small>}
        {figure ? `${formatNumber(figure.value, 2)} ${figure.unit}` : '–'}
      </dd>
      <dd className="ellipsis" title={figure?.detail}>
        {figure?.detail}
      </dd>
      <dd>{figure?.time !== undefined && <TimeLink run={run} times={times} time={figure.time} />}</dd>
    </div>
  );
  return (
    <dl className="highlights">
      {card('Hottest', hottest && { ...hottest.max!, unit: hottest.unit, detail: hottest.name })}
      {card('Coldest', coldest && { ...coldest.min!, unit: coldest.unit, detail: coldest.name })}
      {keys.length > 1 && (
        <>
          {card(
            'Greatest spread',
            spread
              ? {
                  ...spread.greatest,
                  unit: spread.unit,
                  detail: `${spread.greatest.hottest} − ${spread.greatest.coldest}`,
                }
              : undefined,
            isRough ? 'at least' : undefined,
          )}
          {card(
            'Mean spread',
            spread
              ? { value: spread.mean, unit: spread.unit, detail: `across ${spread.channels.length} probes` }
              : undefined,
            isRough ? 'about' : undefined,
          )}
        </>
      )}
    </dl>
  );
}
