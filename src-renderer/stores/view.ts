import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { TimeRange } from '../../src-shared/run/readings';
import type { Aggregate } from '../../src-shared/review/statistics';
import { COLD_JUNCTION } from '../../src-shared/thermocouples/inputs';

/** Where the chart draws a channel: with the others of its unit, on a second axis, or in a pane of its own. */
export type Placement = 'main' | 'second' | 'pane';

/** What the views of one run share. */
export interface RunViewState {
  page: 'chart' | 'checks' | 'table' | 'statistics' | 'xy' | 'notes' | 'events' | 'history';
  /** The stretch between the chart's cursors, else what it is zoomed in on. Null means the whole run. */
  selection: TimeRange | null;
  /** Keys of the channels that are switched off. */
  hidden: string[];
  /** Keys of the cold junctions that are on the chart. The others are only in the table and the statistics. */
  junctions: string[];
  /** By channel key. A channel that is not listed is on the main axis. */
  placements: Record<string, Placement>;
  /** A time for the chart to bring into view. The chart clears it. */
  reveal: number | null;
  /** An interval of null shows every scan. */
  table: { intervalMs: number | null; aggregate: Aggregate };
  /** The limits for the statistics, and the kind of channel that they are for. */
  band: { kind: string; low: number | null; high: number | null } | null;
}

const INITIAL: RunViewState = {
  page: 'chart',
  selection: null,
  hidden: [],
  junctions: [],
  placements: {},
  reveal: null,
  table: { intervalMs: null, aggregate: 'mean' },
  band: null,
};

// Session storage outlasts a reload or a crash of the window.
const useViews = create(
  persist<Record<string, RunViewState>>(() => ({}), {
    name: 'views',
    storage: createJSONStorage(() => sessionStorage),
  }),
);

export function useView<Part>(run: string, pick: (view: RunViewState) => Part): Part {
  return useViews((views) => pick(views[run] ?? INITIAL));
}

export function changeView(run: string, change: Partial<RunViewState>): void {
  useViews.setState((views) => ({ [run]: { ...(views[run] ?? INITIAL), ...change } }));
}

export function placeChannel(run: string, channel: string, placement: Placement): void {
  const { placements } = useViews.getState()[run] ?? INITIAL;
  changeView(run, { placements: { ...placements, [channel]: placement } });
}

export function isOnChart(
  { hidden, junctions }: Pick<RunViewState, 'hidden' | 'junctions'>,
  { key, input }: ChannelInfo,
): boolean {
  return input === COLD_JUNCTION ? junctions.includes(key) && !hidden.includes(key) : !hidden.includes(key);
}

export function showChannels(run: string, channels: readonly ChannelInfo[], on: boolean): void {
  const { hidden, junctions } = useViews.getState()[run] ?? INITIAL;
  const keysOf = (areJunctions: boolean): string[] =>
    channels.filter(({ input }) => (input === COLD_JUNCTION) === areJunctions).map(({ key }) => key);
  const others = (keys: string[]): string[] => keys.filter((key) => !channels.some((channel) => channel.key === key));
  changeView(run, {
    hidden: [...others(hidden), ...(on ? [] : keysOf(false))],
    junctions: [...others(junctions), ...(on ? keysOf(true) : [])],
  });
}

/** The channel that the pointer rests on in the list. */
export const useHighlight = create<{ key: string | null }>(() => ({ key: null }));
