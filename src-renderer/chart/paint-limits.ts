import { convert } from '../../src-shared/thermocouples/temperature-units';
import { FreeRoom } from './free-room';
import type { Overlay } from './overlay';
import type { Palette } from './palette';
import { widthOf, type Pane, type PaneAxis } from './panes';
import type { Limit } from './value-axes';

const TEXT_HEIGHT = 13;
/** Between a limit's line and its label. */
const APART = 4;

function roomAround(overlay: Overlay, { axes }: Pane): FreeRoom {
  const room = new FreeRoom(overlay);
  for (const { key, lines } of axes)
    for (const { trace, series } of lines) {
      let [lastX, lastY] = [NaN, NaN];
      trace.times.forEach((time, index) => {
        const x = overlay.x(time);
        const top = overlay.y(convert(trace.max[index]!, series.conversion), key);
        const bottom = overlay.y(convert(trace.min[index]!, series.conversion), key);
        room.take(x - 2, x + 2, top - 2, bottom + 2);
        if (index > 0 && !trace.breaks[index]) room.takeLine(lastX, lastY, x, (top + bottom) / 2);
        [lastX, lastY] = [x, (top + bottom) / 2];
      });
    }
  return room;
}

/** The limit's value on its axis, outside the plotting area. */
function paintTag(
  { context, width }: Overlay,
  pane: Pane,
  axis: PaneAxis,
  text: string,
  y: number,
  palette: Palette,
): void {
  const inner = pane.axes.slice(0, pane.axes.indexOf(axis));
  const left = axis.side === 'left' ? -axis.width : width + widthOf(inner, 'right');
  context.beginPath();
  context.roundRect(left, y - 8, axis.width, 16, 3);
  context.fill();
  Object.assign(context, { fillStyle: palette.surface, textAlign: 'center' });
  context.fillText(text, left + axis.width / 2, y + 1, axis.width - 4);
}

/** Each limit's line, labelled where no trace runs. Where they leave no room, its axis gives its value instead. */
export function paintLimits(overlay: Overlay, pane: Pane, limits: Limit[], palette: Palette): void {
  const { context, width } = overlay;
  const inView = limits.flatMap((limit) => {
    const axis = pane.axes.find(({ key }) => key === limit.axis);
    if (!axis || limit.value < axis.min || limit.value > axis.max) return [];
    const color = limit.severity === 'critical' ? palette.danger : palette.warning;
    return [{ ...limit, axis, color, y: Math.round(overlay.y(limit.value, axis.key)) + 0.5 }];
  });
  if (inView.length === 0) return;
  const room = roomAround(overlay, pane);
  Object.assign(context, { font: `12px ${palette.font}`, textBaseline: 'middle', lineWidth: 1 });
  for (const { y, color, severity } of inView) {
    context.strokeStyle = color;
    context.setLineDash(severity === 'critical' ? [10, 4] : [3, 4]);
    context.beginPath();
    context.moveTo(0, y);
    context.lineTo(width, y);
    context.stroke();
    room.take(0, width, y, y);
  }
  for (const { y, color, label, value, axis } of inView) {
    const size = { width: Math.min(width / 2, context.measureText(label).width), height: TEXT_HEIGHT };
    const box = room.claim(size, [y - APART - TEXT_HEIGHT, y + APART]);
    Object.assign(context, { fillStyle: color, textAlign: 'left' });
    if (box) context.fillText(label, box.left, box.top + TEXT_HEIGHT / 2 + 1, box.width);
    else paintTag(overlay, pane, axis, String(Number(value.toPrecision(6))).replace('-', '−'), y, palette);
  }
}
