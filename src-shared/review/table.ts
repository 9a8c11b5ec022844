import type { Block } from '../run/readings';
import type { Aggregate } from './statistics';

/** Rows at a coarser interval than the scans'. */
export interface Coarse {
  intervalMs: number;
  aggregate: Aggregate;
  origin: number;
}

/** A screenful of rows. A place in the table is a time, so finding it takes no count of the rows before. */
export interface TableQuery {
  /** Every channel in the table. Their scans decide which rows there are. */
  channels: string[];
  /** Those of them whose values are wanted. */
  columns: string[];
  coarse: Coarse | null;
  /** The top row is `offset` rows on from the one at this time, or as near as leaves the screen full. Null is the end. */
  time: number | null;
  offset: number;
  count: number;
}

/** Values are in stored units. */
export interface TableRows extends Block {
  /** The times of the rows just outside these. Null at the table's ends. */
  previous: number | null;
  next: number | null;
  /** The run's first and last scans. */
  first: number | null;
  last: number | null;
}
