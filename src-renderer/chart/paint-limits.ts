import { convert } from '../../src-shared/thermocouples/temperature-units';
import { FreeRoom } from './free-room';
import type { Overlay } from './overlay';
import type { Palette } from './palette';
import { widthOf, type Pane, type PaneAxis } from './panes';
import type { Limit } from './value-axes';

const TEXT_HEIGHT = 13;
const TAG_HEIGHT = 16;
/** Between a limit's line and its label. */
const APART = 4;
/** Around a trace, for its thickness and its dots. */
const CLEARANCE = 2.5;

function roomAround(overlay: Overlay, { axes }: Pane): FreeRoom {
  const room = new FreeRoom(overlay);
  for (const { key, lines } of axes)
    for (const { trace, series } of lines) {
      const reach = overlay.x(trace.columnMs) - overlay.x(0) + CLEARANCE;
      let [lastX, lastY] = [NaN, NaN];
      trace.times.forEach((time, index) => {
        const x = overlay.x(time);
        const top = overlay.y(convert(trace.max[index]!, series.conversion), key);
        const bottom = overlay.y(convert(trace.min[index]!, series.conversion), key);
        room.take(x - reach, x + reach, top - CLEARANCE, bottom + CLEARANCE);
        if (index > 0 && !trace.breaks[index]) room.takeLine(lastX, lastY, x, (top + bottom) / 2);
        [lastX, lastY] = [x, (top + bottom) / 2];
      });
    }
  return room;
}

interface Placed extends Omit<Limit, 'axis'> {
  axis: PaneAxis;
  color: string;
  y: number;
}

/** The limits' values on their axes, outside the plotting area and in place of the figures that they would cover. */
function paintTags(overlay: Overlay, pane: Pane, limits: Placed[], palette: Palette): void {
  const { context, width } = overlay;
  const leftOf = (axis: PaneAxis): number =>
    axis.side === 'left' ? -axis.width : width + widthOf(pane.axes.slice(0, pane.axes.indexOf(axis)), 'right');
  for (const { axis, y } of limits)
    for (const figure of axis.ticks.map(({ at }) => overlay.y(at, axis.key)))
      if (Math.abs(figure - y) < TAG_HEIGHT)
        context.clearRect(leftOf(axis) + 2, figure - TAG_HEIGHT / 2, axis.width - 4, TAG_HEIGHT);
  context.textAlign = 'center';
  for (const { axis, y, color, value } of limits) {
    context.fillStyle = color;
    context.beginPath();
    context.roundRect(leftOf(axis), y - TAG_HEIGHT / 2, axis.width, TAG_HEIGHT, 3);
    context.fill();
    context.fillStyle = palette.surface;
    const text = String(Number(value.toPrecision(6))).replace('-', '−');
    context.fillText(text, leftOf(axis) + axis.width / 2, y + 1, axis.width - 4);
  }
}

/** Each limit's line, labelled where no trace runs. Its axis shows its value if there is no such place, or is not the first. */
export function paintLimits(overlay: Overlay, pane: Pane, limits: Limit[], palette: Palette): void {
  const { context, width } = overlay;
  const inView = limits.flatMap((limit): Placed[] => {
    const axis = pane.axes.find(({ key }) => key === limit.axis);
    if (!axis || limit.value < axis.min || limit.value > axis.max) return [];
    const color = limit.severity === 'critical' ? palette.danger : palette.warning;
    return [{ ...limit, axis, color, y: Math.round(overlay.y(limit.value, axis.key)) + 0.5 }];
  });
  if (inView.length === 0) return;
  const room = roomAround(overlay, pane);
  Object.assign(context, { font: `12px ${palette.font}`, textAlign: 'left', textBaseline: 'middle', lineWidth: 1 });
  for (const { y, color, severity } of inView) {
    context.strokeStyle = color;
    context.setLineDash(severity === 'critical' ? [10, 4] : [3, 4]);
    context.beginPath();
    context.moveTo(0, y);
    context.lineTo(width, y);
    context.stroke();
    room.take(0, width, y, y);
  }
  const tagged = [];
  for (const limit of inView) {
    const size = { width: context.measureText(limit.label).width, height: TEXT_HEIGHT };
    const box = room.claim(size, [limit.y - APART - TEXT_HEIGHT, limit.y + APART]);
    context.fillStyle = limit.color;
    if (box) context.fillText(limit.label, box.left, box.top + TEXT_HEIGHT / 2 + 1);
    if (!box || limit.axis !== pane.axes[0]) tagged.push(limit);
  }
  paintTags(overlay, pane, tagged, palette);
}
