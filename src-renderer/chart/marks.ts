import type { TimeRange } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import type { Palette } from './palette';
import { xOf, type Box } from './plot';

interface MarkKind {
  name: string;
  symbol: string;
  color: keyof Palette;
}

// Where marks merge, the first kind here gives the look.
const KINDS = new Map<string, MarkKind>([
  ['alarm', { name: 'Alarm', symbol: '!', color: 'danger' }],
  ['note', { name: 'Note', symbol: '✎', color: 'accent' }],
  ['gap', { name: 'Gap', symbol: '∅', color: 'warning' }],
  ['over-range', { name: 'Over-range', symbol: '↑', color: 'warning' }],
  ['clock-step', { name: 'Clock step', symbol: '◷', color: 'muted' }],
]);
const OTHER: MarkKind = { name: 'Event', symbol: 'i', color: 'muted' };
const ORDER = [...KINDS.values(), OTHER];

export const MARK = { size: 20, top: 2 };
const WIDEST_MARK = 170;
const CHARACTER = 6.6;

export function kindOf(event: RunEvent): MarkKind {
  return KINDS.get(event.kind) ?? OTHER;
}

export function endOf({ time, end }: RunEvent): number {
  return end === null ? Infinity : (end ?? time);
}

/** A flag above the plot, for one event or for several that are too close to tell apart. */
export interface Mark {
  events: RunEvent[];
  kind: MarkKind;
  left: number;
  width: number;
  text: string;
}

/** The events must be in time order. */
export function layOutMarks(events: RunEvent[], range: TimeRange, box: Box): Mark[] {
  const groups: { left: number; events: RunEvent[] }[] = [];
  for (const event of events) {
    if (event.time > range.to || endOf(event) < range.from) continue;
    const left = Math.max(box.left, xOf(event.time, range, box)) - MARK.size / 2;
    const last = groups.at(-1);
    if (last && left - last.left < 1.8 * MARK.size) last.events.push(event);
    else groups.push({ left, events: [event] });
  }
  return groups.map(({ left, events: own }, index) => {
    const kinds = new Set(own.map(kindOf));
    const room = Math.min(WIDEST_MARK, (groups[index + 1]?.left ?? box.left + box.width + 32) - left - 2);
    const fits = Math.floor((room - MARK.size) / CHARACTER);
    const message = own[0]!.message.replace(/\s+/g, ' ');
    const short = message.length <= fits ? message : fits < 5 ? '' : `${message.slice(0, fits - 1)}…`;
    const text = own.length === 1 ? short : own.length > 99 ? '99+' : String(own.length);
    const width = Math.min(room, MARK.size + (text ? text.length * CHARACTER + 5 : 0));
    return { events: own, kind: ORDER.find((kind) => kinds.has(kind))!, left, width, text };
  });
}

/** A faint band for as long as each event lasts, and a line where it starts. */
export function paintEvents(
  context: CanvasRenderingContext2D,
  events: RunEvent[],
  { range, end }: { range: TimeRange; end: number },
  box: Box,
  palette: Palette,
): void {
  context.save();
  // Thousands of events are painted as no more than a pixel's worth each.
  const painted = new Map<MarkKind, { line: number; band: number }>();
  for (const event of events) {
    if (event.time > range.to || endOf(event) < range.from) continue;
    const kind = kindOf(event);
    const done = painted.get(kind) ?? { line: -Infinity, band: box.left };
    painted.set(kind, done);
    const left = Math.round(xOf(event.time, range, box));
    const right = Math.round(xOf(Math.min(endOf(event), end, range.to), range, box));
    context.fillStyle = palette[kind.color];
    if (right > Math.max(left, done.band)) {
      context.globalAlpha = 0.1;
      context.fillRect(Math.max(left, done.band), box.top, right - Math.max(left, done.band), box.height);
      done.band = right;
    }
    if (left >= box.left && left > done.line) {
      context.globalAlpha = 0.5;
      context.fillRect(left, box.top, 1, box.height);
      done.line = left;
    }
  }
  context.restore();
}

export function paintMarks(context: CanvasRenderingContext2D, marks: Mark[], palette: Palette): void {
  context.textBaseline = 'middle';
  for (const { kind, left, width, text } of marks) {
    const middle = MARK.top + MARK.size / 2 + 1;
    context.fillStyle = palette[kind.color];
    context.beginPath();
    context.roundRect(left, MARK.top, width, MARK.size, 5);
    context.fill();
    context.fillStyle = palette.surface;
    context.font = `700 13px ${palette.font}`;
    context.textAlign = 'center';
    context.fillText(kind.symbol, left + MARK.size / 2, middle);
    context.font = `12px ${palette.font}`;
    context.textAlign = 'left';
    context.fillText(text, left + MARK.size - 2, middle, width - MARK.size);
  }
}
