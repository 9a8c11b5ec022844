import type { ReactNode } from 'react';
import type { Series } from '../series';
import type { EarlierRun } from '../use-chart-run';
import type { Extent } from '../use-extent';

export type LineUpWay = 'starts' | 'note' | 'crossing' | 'time';

/** The two runs that are compared. */
export interface Runs {
  run: string;
  extent: Extent;
  earlier: EarlierRun;
  series: Series[];
}

/** One way of lining them up. */
export interface LineUp {
  fields: ReactNode;
  /** Finds how far to slide the earlier run, or fails with the reason. Null until the fields are filled in. */
  slide: (() => Promise<number>) | null;
}
