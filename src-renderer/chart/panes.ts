import { valueTicks, type Tick } from '../../src-shared/chart/ticks';
import type { FixedAxis } from './chart-view';
import { groupBy } from './group-by';
import { DIFFERENCE_PANE, isOnSecondAxis, MAIN_PANE, paneOf } from './places';
import type { Line } from './requests';
import type { Size } from './use-size';
import { valueAxes, type Limit, type ValueAxis } from './value-axes';

/** In CSS pixels. */
export const ROOM = { flags: 24, title: 18, underPane: 8, timeAxis: 34, axisLabel: 20, edge: 28, overview: 32 };
const TICK_SPACING = 42;
const DIGIT = 7.2;
const LETTER = 7.5;
const LOWEST_PANE = 52;

/** A rectangle in CSS pixels. */
export interface Box extends Size {
  left: number;
  top: number;
}

export interface PaneAxis extends ValueAxis {
  side: 'left' | 'right';
  label: string;
  /** Where the axis belongs to one channel, that channel's. */
  color: string | null;
  ticks: Tick[];
  /** Of its figures. */
  width: number;
}

export interface Pane {
  id: string;
  title: string;
  lines: Line[];
  axes: PaneAxis[];
  /** Of its plotting area, from the top of the first pane's. */
  top: number;
  height: number;
  /** The room for flags, a title or the time axis. */
  above: number;
  below: number;
}

export interface Layout {
  size: Size;
  /** Around the plotting areas of all panes, which share their left and right edges. */
  box: Box;
  panes: Pane[];
}

export function ticksFor(
  { min, max }: Pick<ValueAxis, 'min' | 'max'>,
  height: number,
): Pick<PaneAxis, 'ticks' | 'width'> {
  const most = Math.max(3.5, height / TICK_SPACING);
  const sparse = valueTicks(min, max, most);
  // A single figure gives no scale.
  const ticks = sparse.length > 1 ? sparse : valueTicks(min, max, 5);
  // Five characters at least, so that the plot does not jump as the figures change.
  return { ticks, width: Math.ceil(DIGIT * Math.max(5, ...ticks.map(({ label }) => label.length))) + 6 };
}

export function widthOf(axes: PaneAxis[], side: PaneAxis['side']): number {
  return axes.reduce((sum, axis) => sum + (axis.side === side ? axis.width + ROOM.axisLabel : 0), 0);
}

/** The least height in which this many panes can be read, with the overview under them. */
export function heightFor(panes: number): number {
  return (
    ROOM.flags + ROOM.timeAxis + ROOM.overview + (panes + 1) * LOWEST_PANE + (panes - 1) * (ROOM.title + ROOM.underPane)
  );
}

/** An axis on the right names its channels, if they fit beside it. */
function labelOf({ lines, unit }: ValueAxis, side: PaneAxis['side'], height: number): string {
  const own = lines.filter(({ series }) => !series.partner);
  const named = `${own.map(({ series }) => series.name).join(', ')}${unit && ` (${unit})`}`;
  if (side === 'right' && own.length > 0 && named.length * LETTER < height) return named;
  return unit || 'No unit';
}

function paneAxes(axes: ValueAxis[], height: number): PaneAxis[] {
  const isSecond = ({ lines }: ValueAxis): number => Number(isOnSecondAxis(lines[0]!.series));
  return axes
    .toSorted((a, b) => isSecond(a) - isSecond(b))
    .map((axis, index) => {
      const side = index === 0 && !isSecond(axis) ? 'left' : 'right';
      const colors = new Set(axis.lines.map(({ series }) => series.color));
      const color = side === 'right' && colors.size === 1 ? [...colors][0]! : null;
      return { ...axis, ...ticksFor(axis, height), side, color, label: labelOf(axis, side, height) };
    });
}

function titleOf(id: string, lines: Line[]): string {
  if (id === MAIN_PANE) return '';
  if (id !== DIFFERENCE_PANE) return (lines[0]!.series.partner ?? lines[0]!.series).name;
  return `This run − earlier run${lines.some(({ rough }) => rough) ? ' (approximate: zoom in for every scan)' : ''}`;
}

/** Shares out the room: the main pane on top and twice as high as each other one, and the differences last. */
export function layOut(size: Size, lines: Line[], fixed: Record<string, FixedAxis>, limits: Limit[]): Layout {
  const byPane = groupBy(lines, ({ series }) => paneOf(series));
  const rank = (id: string): number => (id === MAIN_PANE ? 0 : id === DIFFERENCE_PANE ? 2 : 1);
  const ids = lines.length > 0 ? [...byPane.keys()].sort((a, b) => rank(a) - rank(b)) : [MAIN_PANE];
  const frames = ids.map((id, index) => ({
    id,
    weight: id === MAIN_PANE ? 2 : 1,
    above: (index === 0 ? ROOM.flags : 0) + (id === MAIN_PANE ? 0 : ROOM.title),
    below: index === ids.length - 1 ? ROOM.timeAxis : ROOM.underPane,
  }));
  const free = frames.reduce((left, { above, below }) => left - above - below, size.height);
  const weights = frames.reduce((sum, { weight }) => sum + weight, 0);
  let next = -frames[0]!.above;
  const panes = frames.map(({ id, weight, above, below }): Pane => {
    const own = byPane.get(id) ?? [];
    const height = Math.max(1, Math.floor((free * weight) / weights));
    const top = next + above;
    next = top + height + below;
    const axes = paneAxes(valueAxes(own, fixed, limits), height);
    return { id, title: titleOf(id, own), lines: own, axes, top, height, above, below };
  });
  const gutter = (side: PaneAxis['side']): number =>
    Math.max(ROOM.edge, ...panes.map(({ axes }) => widthOf(axes, side)));
  const [left, right] = [gutter('left'), gutter('right')];
  const box = {
    left,
    top: frames[0]!.above,
    width: Math.max(1, size.width - left - right),
    height: next - ROOM.timeAxis,
  };
  return { size, box, panes };
}
