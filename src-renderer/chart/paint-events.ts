import type { RunEvent } from '../../src-shared/run/model';
import { endOf, kindOf, type EventLook } from './event-kinds';
import { MARK, type Mark } from './marks';
import type { Overlay } from './overlay';
import type { Palette } from './palette';

/** More lines than this would hide the readings, and become ticks along the top. */
const MOST_LINES = 30;
const TICK_PX = 8;

/** A faint band for as long as each event lasts, and a line where it starts. One that goes on is drawn up to `end`. */
export function paintEvents(
  { context, x, width, height }: Overlay,
  events: RunEvent[],
  end: number,
  palette: Palette,
): void {
  const isInView = ({ time }: RunEvent): boolean => x(time) >= 0 && x(time) <= width;
  const isCrowded = events.filter(isInView).length > MOST_LINES;
  // Thousands of events are painted as no more than a pixel's worth each.
  const painted = new Map<EventLook, { line: number; band: number }>();
  for (const event of events) {
    const [left, right] = [Math.round(x(event.time)), Math.round(Math.min(width, x(Math.min(endOf(event), end))))];
    if (left > width || right < 0) continue;
    const kind = kindOf(event);
    if (kind.flag === 'quiet') continue;
    const done = painted.get(kind) ?? { line: -1, band: 0 };
    painted.set(kind, done);
    context.fillStyle = context.strokeStyle = palette[kind.color];
    if (right > Math.max(left, done.band)) {
      context.globalAlpha = kind.flag === 'filled' ? 0.15 : 0.06;
      context.fillRect(Math.max(left, done.band), 0, right - Math.max(left, done.band), height);
      done.band = right;
    }
    if (left <= done.line) continue;
    done.line = left;
    Object.assign(context, { globalAlpha: 0.55, lineWidth: 1 });
    context.setLineDash(kind.flag === 'outlined' ? [3, 3] : []);
    context.beginPath();
    context.moveTo(left + 0.5, 0);
    context.lineTo(left + 0.5, isCrowded && event.kind !== 'gap' && event.kind !== 'note' ? TICK_PX : height);
    context.stroke();
  }
}

/** The flags, in the room `above` the plotting area. */
export function paintMarks({ context }: Overlay, marks: Mark[], above: number, palette: Palette): void {
  const top = MARK.top - above;
  const middle = top + MARK.size / 2 + 1;
  Object.assign(context, { textBaseline: 'middle', lineWidth: 1 });
  for (const { kind, left, width, text } of marks) {
    context.fillStyle = context.strokeStyle = palette[kind.color];
    context.beginPath();
    context.roundRect(Math.round(left) + 0.5, top + 0.5, Math.round(width) - 1, MARK.size - 1, 5);
    if (kind.flag !== 'quiet') context.stroke();
    if (kind.flag === 'filled') {
      context.fill();
      context.fillStyle = palette.surface;
    }
    Object.assign(context, { font: `700 13px ${palette.font}`, textAlign: 'center' });
    context.fillText(kind.symbol, left + MARK.size / 2, middle);
    Object.assign(context, { font: `12px ${palette.font}`, textAlign: 'left' });
    context.fillText(text, left + MARK.size - 1, middle, width - MARK.size - 2);
  }
}
