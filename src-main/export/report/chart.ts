import { SECOND } from '../../../src-shared/time/duration';
import type { TimeRange } from '../../../src-shared/run/readings';
import { elapsedZero, spanOf } from '../../../src-shared/run/model';
import { clockTicks, elapsedTicks, valueTicks } from '../../../src-shared/chart/ticks';
import { ZoneOffsets } from '../../../src-shared/time/time-zone';
import type { Trace } from '../../../src-shared/chart/traces';
import { convert } from '../../../src-shared/thermocouples/temperature-units';
import { readTraces } from '../../recording/traces';
import { keysOf, type Column, type Table } from '../table';
import { html, type Markup } from './html';

const WIDTH = 700;
const PLOT = { left: 58, right: 672, top: 26 };
const AXIS_HEIGHT = 40;
const LABEL_HEIGHT = 10;
const MOST_LINES = 18;

/** An event on the chart, under the label that it has in its list. */
export interface Mark {
  label: string;
  time: number;
  end: number;
}

interface Line {
  column: Column;
  /** Its number in the list of channels, which tells it from the others on paper without colour. */
  number: number;
  trace: Trace;
}

type Scale = (value: number) => number;

/** A chart for each unit of measure, and more where one would be crowded. */
export function chartsOf(table: Table, marks: Mark[]): Markup[] {
  const span = spanOf(table.source.info, table.range);
  if (span.to === span.from) span.to += SECOND;
  const traces = readTraces(table.source, { ...span, width: PLOT.right - PLOT.left, channels: keysOf(table.channels) });
  const groups: Line[][] = [];
  table.columns.forEach((column, index) => {
    const trace = traces.find(({ channel }) => channel === column.channel.key)!;
    const line = { column, number: index + 1, trace };
    const group = groups.findLast(([first]) => first!.column.conversion.unit === column.conversion.unit);
    if (group && group.length < MOST_LINES) group.push(line);
    else groups.push([line]);
  });
  return groups.map((lines, index) => chart(table, span, lines, marks, index === 0 ? 300 : 220));
}

function chart(table: Table, span: TimeRange, lines: Line[], marks: Mark[], bottom: number): Markup {
  const { info } = table.source;
  const { left, right, top } = PLOT;
  const { unit } = lines[0]!.column.conversion;
  const { low, high } = extentOf(lines, span);
  const x: Scale = (time) => round(left + ((time - span.from) / (span.to - span.from)) * (right - left));
  const y: Scale = (value) => round(bottom - ((value - low) / (high - low)) * (bottom - top));
  const timeTicks =
    table.time === 'elapsed'
      ? elapsedTicks(span, 7, elapsedZero(info))
      : clockTicks(span, 7, new ZoneOffsets(info.timeZone));
  const timeLabel = table.time === 'elapsed' ? 'Elapsed time' : `Time (${info.timeZone})`;
  const grid = (path: string): Markup => html`<path class="grid" d="${path}" />`;
  const text = (at: [number, number], anchor: string, words: string | undefined): Markup =>
    html`<text x="${at[0]}" y="${at[1]}" text-anchor="${anchor}">${words}</text>`;
  const frame = html`x="${left}" y="${top}" width="${right - left}" height="${bottom - top}"`;
  let lastLabel = -Infinity;
  const shapes = [
    valueTicks(low, high, 7).map(({ at, label }) => [
      grid(`M${left} ${y(at)}H${right}`),
      text([left - 5, y(at) + 3], 'end', label),
    ]),
    timeTicks.map(({ at, label, detail }) => [
      grid(`M${x(at)} ${top}V${bottom}`),
      text([x(at), bottom + 13], 'middle', label),
      text([x(at), bottom + 24], 'middle', detail),
    ]),
    marks.map(({ label, time, end }) => {
      const [from, to] = [Math.max(left, x(time)), Math.min(right, x(end))];
      const fits = from - lastLabel > 22 && from <= right;
      if (fits) lastLabel = from;
      return [
        from <= right && html`<path class="mark" d="M${from} ${bottom}V${top}H${Math.max(from, to)}V${bottom}" />`,
        fits && text([from, top - 4], 'middle', label),
      ];
    }),
    html`<svg ${frame} viewBox="${left} ${top} ${right - left} ${bottom - top}">
      ${lines.map((line) => html`<path class="line" stroke="${line.column.channel.color}" d="${pathOf(line, x, y)}" />`)}
    </svg>`,
    html`<rect class="frame" ${frame} />`,
    endLabels(lines, y, bottom).map(({ at, number }) => text([right + 5, at + 3], 'start', String(number))),
    text([left - 5, top - 14], 'end', unit),
    text([(left + right) / 2, bottom + AXIS_HEIGHT - 3], 'middle', timeLabel),
    info.simulated && html`<text class="stamp" x="${WIDTH / 2}" y="${(top + bottom) / 2 + 14}">SIMULATED</text>`,
  ];
  const legend = lines.map(
    ({ column: { channel }, number }) =>
      html`<span
        ><svg viewBox="0 0 16 4"><rect width="16" height="4" fill="${channel.color}" /></svg>${number}
        ${channel.name}</span
      >`,
  );
  return html`<figure>
    <svg viewBox="0 0 ${WIDTH} ${bottom + AXIS_HEIGHT}">${shapes}</svg>
    <figcaption>${legend}</figcaption>
  </figure>`;
}

function extentOf(lines: Line[], span: TimeRange): { low: number; high: number } {
  let [low, high] = [Infinity, -Infinity];
  for (const { trace, column } of lines) {
    trace.times.forEach((time, index) => {
      if (time < span.from || time > span.to) return;
      low = Math.min(low, convert(trace.min[index]!, column.conversion));
      high = Math.max(high, convert(trace.max[index]!, column.conversion));
    });
  }
  if (low > high) return { low: 0, high: 1 };
  const margin = (high - low) * 0.05 || Math.max(1, Math.abs(high) * 0.05);
  return { low: low - margin, high: high + margin };
}

/** Passes through each column's extremes, so that a single spike shows, and lifts the pen at a gap. */
function pathOf({ trace, column: { conversion } }: Line, x: Scale, y: Scale): string {
  return Array.from(trace.times, (time, index) => {
    const [min, max, mean] = [trace.min, trace.max, trace.mean].map((each) => y(convert(each[index]!, conversion)));
    const pen = index === 0 || trace.breaks[index] ? 'M' : 'L';
    return `${pen}${x(time)} ${mean}${min === max ? 'h0' : `V${min}V${max}V${mean}`}`;
  }).join('');
}

/** Each line's number beside its end, moved apart where they would overlap. */
function endLabels(lines: Line[], y: Scale, bottom: number): { at: number; number: number }[] {
  const labels = lines
    .filter(({ trace }) => trace.times.length > 0)
    .map(({ trace, column, number }) => ({ at: y(convert(trace.mean.at(-1)!, column.conversion)), number }))
    .sort((a, b) => a.at - b.at);
  let floor = PLOT.top;
  for (const label of labels) floor = (label.at = Math.max(label.at, floor)) + LABEL_HEIGHT;
  let ceiling = bottom;
  for (const label of labels.toReversed()) ceiling = (label.at = Math.min(label.at, ceiling)) - LABEL_HEIGHT;
  return labels;
}

function round(value: number): number {
  return Math.round(value * 10) / 10;
}
