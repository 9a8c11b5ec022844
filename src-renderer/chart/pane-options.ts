import type uPlot from 'uplot';
import { axisOptions } from './axis-options';
import { LEAST_DRAG } from './drag';
import { paintGapMarks } from './gap-marks';
import { paintOver, type Overlay } from './overlay';
import { paintEvents, paintMarks } from './paint-events';
import { paintLimits } from './paint-limits';
import type { Palette } from './palette';
import { ROOM, widthOf, type Pane, type PaneAxis } from './panes';
import type { ChartScene } from './scene';
import { traceOptions, type TraceScene } from './trace-options';
import type { PlotOptions } from './use-plot';

export interface PaneScene extends TraceScene {
  chart: ChartScene;
  pane: Pane;
  palette: Palette;
}

function paintCursors({ context, x, width, height }: Overlay, { chart, pane, palette }: PaneScene): void {
  Object.assign(context, { font: `700 12px ${palette.font}`, textAlign: 'center', textBaseline: 'middle' });
  chart.cursors?.forEach((time, index) => {
    const at = x(time);
    if (at < 0 || at > width) return;
    context.fillStyle = palette.text;
    context.fillRect(Math.round(at) - 0.5, 0, 1.5, height);
    if (pane !== chart.panes[0]) return;
    context.beginPath();
    context.roundRect(at - 11, 0, 22, 20, 5);
    context.fill();
    context.fillStyle = palette.surface;
    context.fillText('AB'[index]!, at, 11);
  });
}

function paintTitle({ context, width }: Overlay, { pane, palette }: PaneScene): void {
  context.fillStyle = palette.line;
  context.fillRect(0, -1, width, 1);
  Object.assign(context, { font: `600 12px ${palette.font}`, textAlign: 'left', textBaseline: 'middle' });
  context.fillStyle = palette.text;
  context.fillText(pane.title, 0, -ROOM.title / 2, width);
}

function paintInFront(plot: uPlot, scene: PaneScene): void {
  const { chart, pane, palette } = scene;
  paintOver(plot, (overlay) => paintLimits(overlay, pane, chart.limits, palette));
  paintOver(plot, (overlay) => {
    paintGapMarks(overlay, pane.lines, chart.events);
    if (pane.title) paintTitle(overlay, scene);
    if (pane === chart.panes[0]) paintMarks(overlay, chart.marks, pane.above, palette);
    paintCursors(overlay, scene);
  });
}

function axesOf(current: () => PaneScene): uPlot.Axis[] {
  const { pane, palette } = current();
  const timeSize = (): number => (current().pane === current().chart.panes.at(-1) ? ROOM.timeAxis : 0);
  const time = axisOptions(
    { scale: 'x', side: 'bottom', grid: true, size: timeSize, ticks: () => current().chart.ticks },
    palette,
  );
  const values = pane.axes.map(({ key, side, color }, index) => {
    const axis = (): PaneAxis => current().pane.axes[index]!;
    const changing = { label: () => axis().label, size: () => axis().width, ticks: () => axis().ticks };
    return axisOptions({ scale: key, side, color, grid: index === 0, ...changing }, palette);
  });
  return [time, ...values];
}

/** What the axes leave of the gutters, so that all panes line up. */
function paddingOf({ chart: { size, box, panes }, pane }: PaneScene): number[] {
  return [
    pane.above,
    size.width - box.left - box.width - widthOf(pane.axes, 'right'),
    pane === panes.at(-1) ? 0 : pane.below,
    box.left - widthOf(pane.axes, 'left'),
  ];
}

const CURSOR: uPlot.Cursor = {
  y: false,
  sync: { key: 'chart', scales: ['x', null] },
  // The readout asks for stored readings: a point that is drawn may stand for thousands.
  dataIdx: () => null,
  points: { show: false },
  drag: { x: true, y: false, dist: LEAST_DRAG, setScale: false },
  bind: {
    mousedown: (_plot, _target, start) => (event) => (event.button === 0 && !event.shiftKey ? start(event) : null),
    dblclick: () => null,
  },
};

/** The zoom itself is the plot area's, which also hears of touch and of Escape. */
function hideBand(plot: uPlot): void {
  plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
}

export function paneOptions(current: () => PaneScene): PlotOptions {
  function paintBehind(plot: uPlot): void {
    const { chart, palette } = current();
    paintOver(plot, (overlay) => paintEvents(overlay, chart.events, chart.end, palette));
  }

  const padding = (side: number) => () => paddingOf(current())[side]!;
  return {
    ...traceOptions(current),
    axes: axesOf(current),
    padding: [padding(0), padding(1), padding(2), padding(3)],
    cursor: CURSOR,
    hooks: { drawAxes: [paintBehind], draw: [(plot) => paintInFront(plot, current())], setSelect: [hideBand] },
  };
}
