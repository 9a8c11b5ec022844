import type uPlot from 'uplot';
import type { Tick } from '../../src-shared/chart/ticks';
import type { Palette } from './palette';
import { ROOM } from './panes';

const SIDES = { right: 1, bottom: 2, left: 3 } as const;

interface AxisParts {
  scale: string;
  side: keyof typeof SIDES;
  grid: boolean;
  label?: () => string;
  color?: string | null;
  /** The room for its figures. With none, only its grid is drawn. */
  size: () => number;
  ticks: () => Tick[];
}

/** An axis in the theme's look. Its ticks are those of the printed report, which know of changes of the clocks. */
export function axisOptions({ scale, side, grid, label, color, size, ticks }: AxisParts, palette: Palette): uPlot.Axis {
  const text = (tick: Tick): string => tick.label.replace(/^-/, '−') + (tick.detail ? `\n${tick.detail}` : '');
  return {
    scale,
    side: SIDES[side],
    size,
    gap: 5,
    stroke: palette.muted,
    font: `12px ${palette.font}`,
    lineGap: 1.25,
    label,
    labelSize: ROOM.axisLabel,
    // Close to its own figures, so that it is not taken for the next axis's.
    labelGap: side === 'right' ? -2 : 2,
    labelFont: `600 12px ${palette.font}`,
    splits: () => ticks().map(({ at }) => at),
    values: () => (size() > 0 ? ticks().map(text) : []),
    ticks: { show: false },
    grid: { show: grid, stroke: palette.line, width: 1 },
    border: { show: side === 'right', stroke: color ?? palette.line, width: color ? 2 : 1 },
  };
}
