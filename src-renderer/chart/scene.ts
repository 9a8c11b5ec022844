import type { Tick } from '../../src-shared/chart/ticks';
import type { RunEvent } from '../../src-shared/run/model';
import type { TimeRange } from '../../src-shared/run/readings';
import type { ChartView } from './chart-view';
import { layOutMarks, type Mark } from './marks';
import { shareOf } from './navigation';
import { layOut, type Box, type Layout } from './panes';
import type { TimeScale } from './time-scale';
import type { Framed } from './use-frame';
import type { Size } from './use-size';
import type { Limit } from './value-axes';

const TICK_SPACING = 105;

interface SceneParts extends Framed, Pick<ChartView, 'axes' | 'cursors'> {
  size: Size;
  scale: TimeScale;
  events: RunEvent[];
  limits: Limit[];
  highlight: string | null;
}

/** Everything that the strip chart's panes draw, with the places of what can be pointed at. */
export interface ChartScene extends SceneParts, Layout {
  ticks: Tick[];
  marks: Mark[];
}

export function chartScene(parts: SceneParts): ChartScene {
  const { size, frame, scale, events, limits, axes, highlight } = parts;
  const layout = layOut(size, frame.lines, axes, limits);
  return {
    ...parts,
    ...layout,
    highlight: frame.lines.some(({ series }) => series.id === highlight) ? highlight : null,
    ticks: timeTicks(scale, frame.range, layout.box),
    marks: layOutMarks(events, frame.range, parts.reach, layout.box.width),
  };
}

/** A second line that the left edge would cut off goes under the next tick. */
function timeTicks(scale: TimeScale, range: TimeRange, box: Box): Tick[] {
  const ticks = scale.ticks(range, box.width / TICK_SPACING);
  const [first, second, ...rest] = ticks;
  if (!first?.detail || !second || second.detail) return ticks;
  if (box.left + shareOf(first.at, range) * box.width > 4 * first.detail.length) return ticks;
  return [{ ...first, detail: undefined }, { ...second, detail: first.detail }, ...rest];
}
