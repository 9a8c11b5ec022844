import type { ReactNode } from 'react';
import type { Series } from './series';
import { EARLIER_ALPHA } from './trace-options';

/** A piece of a series' line, to know it by. */
export function LineKey({ series }: { series: Pick<Series, 'color' | 'dash' | 'earlier'> }): ReactNode {
  return (
    <svg className="line-key" width={24} height={4} opacity={series.earlier ? EARLIER_ALPHA : 1} aria-hidden>
      <path d="M0 2H24" stroke={series.color} strokeWidth={3} strokeDasharray={series.dash.join(' ')} />
    </svg>
  );
}
