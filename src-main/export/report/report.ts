import { formatDuration, formatElapsed } from '../../../src-shared/time/duration';
import type { ExportPreview } from '../../../src-shared/formats/export';
import { formatFixed, plural } from '../../../src-shared/basics/numbers';
import type { HistoryEntry } from '../../../src-shared/run/history';
import { elapsedZero } from '../../../src-shared/run/model';
import type { Extreme } from '../../../src-shared/review/statistics';
import { nearClockChange } from '../../../src-shared/chart/ticks';
import { formatOffset, ZoneOffsets } from '../../../src-shared/time/time-zone';
import type { Progress } from '../../review/progress';
import { computeSpread, computeStatistics } from '../../review/statistics';
import {
  calibrationOf,
  describeSensor,
  detailsOf,
  devicesOf,
  eventsOf,
  setupOf,
  SIMULATED,
  SOFTWARE,
} from '../run-facts';
import type { NamedEvent } from '../run-facts';
import { keysOf, type Table } from '../table';
import { chartsOf } from './chart';
import { html, type Content, type Markup } from './html';
import { STYLE } from './style';

const MOST_EVENTS_LISTED = 1000;
const MOST_CHANGES_LISTED = 1000;

const EVENT_LISTS = [
  { title: 'Alarms', letter: 'A', kinds: ['alarm'] },
  { title: 'Gaps and over-range', letter: 'G', kinds: ['gap', 'over-range'] },
  { title: 'Notes', letter: 'N', kinds: ['note'] },
];

/** Pages ready to print. */
export interface Report {
  page: string;
  footer: string;
}

interface EventList {
  title: string;
  count: number;
  listed: (NamedEvent & { label: string })[];
}

/** An alarm that was set, in words. */
export interface AlarmSetup {
  name?: string;
  condition: string;
  severity: string;
  holdOffMs?: number;
}

/** `alarms` is undefined where the run does not say which were set. */
export function reportOf(table: Table, file: string, alarms: AlarmSetup[] | undefined, onProgress: Progress): Report {
  const { info } = table.source;
  const title = titleOf(table);
  const lists = eventListsOf(table);
  const marks = lists
    .flatMap(({ listed }) => listed)
    .map(({ label, time, end = time }) => ({ label, time, end: end ?? info.last ?? time }))
    .sort((a, b) => a.time - b.time);
  const body = [
    info.simulated && html`<div class="simulated">${SIMULATED}</div>`,
    html`<h1>${title}</h1>`,
    details(table, file),
    section('Chart', info.first === null ? none('No scan has been recorded.') : chartsOf(table, marks)),
    section('Units', units(table)),
    section('Channels', channels(table)),
    section('Statistics', statistics(table, onProgress)),
    alarms && section('Alarm set-up', alarmSetup(alarms)),
    lists.map((list) => section(list.title, events(table, list))),
    section('History of changes', history(table)),
    section('Fingerprint', fingerprint(table.source.fingerprint?.(() => onProgress(1)) ?? null)),
    signatures(),
  ];
  const page = html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" />
      <title>${title}</title>
      <style>
        ${STYLE}
      </style>
      ${body}
    </html>`;
  const footer = html`<div
    style="display: flex; gap: 12pt; width: 100%; margin: 0 15mm; font: 7.5pt sans-serif; white-space: nowrap"
  >
    ${info.simulated && html`<b>SIMULATED DATA</b>`}
    <span style="flex: 1; overflow: hidden; text-overflow: ellipsis">${title}</span>
    <span>${SOFTWARE}</span>
    <span>Page <span class="pageNumber"></span> of <span class="totalPages"></span></span>
  </div>`;
  return { page: page.text, footer: footer.text };
}

/** What the report will hold, without the time that its statistics take. */
export function outlineOf(table: Table): ExportPreview {
  const { info } = table.source;
  const missing = 'Not given. Enter it with the run’s notes.';
  const rows = [
    ['Title', info.title || missing],
    ['Operator', info.operator || missing],
    [
      'Units',
      devicesOf(info)
        .map((unit) => `${unit.serial}, calibration date ${calibrationOf(unit)}`)
        .join('; ') || 'Not known',
    ],
    ['Set-up, chart and statistics', plural(table.channels.length, 'channel')],
    ...eventListsOf(table).map(({ title, count }) => [title, count ? String(count) : 'None']),
  ];
  return { headings: ['Part of the report', 'Content'], rows };
}

function titleOf({ source }: Table): string {
  return source.info.title || 'Recording report';
}

function eventListsOf(table: Table): EventList[] {
  const lists = [...EVENT_LISTS, { title: 'Other events', letter: 'E', kinds: [] }].map((list) => ({
    ...list,
    count: 0,
    listed: [] as EventList['listed'],
  }));
  for (const event of eventsOf(table)) {
    const list = lists.find(({ kinds }) => kinds.includes(event.kind)) ?? lists.at(-1)!;
    if (++list.count <= MOST_EVENTS_LISTED) list.listed.push({ ...event, label: `${list.letter}${list.count}` });
  }
  return lists.filter(({ kinds, count }) => kinds.length > 0 || count > 0);
}

function section(title: string, content: Content): Markup {
  return html`<h2>${title}</h2>
    ${content}`;
}

function none(text: string): Markup {
  return html`<p class="none">${text}</p>`;
}

/** Each column is a heading and its cells' class. A column with nothing in it is left out. */
function grid(columns: [heading: string, style?: 'text' | 'number'][], rows: Content[][]): Markup {
  const used = columns
    .map(([heading, style], index) => ({ heading, style, index }))
    .filter(({ index }) => rows.some((cells) => cells[index]));
  const head = used.map(({ heading, style }) => html`<th class="${style}">${heading}</th>`);
  const body = rows.map(
    (cells) =>
      html`<tr>
        ${used.map(({ style, index }) => html`<td class="${style}">${cells[index]}</td>`)}
      </tr>`,
  );
  return html`<table>
    <thead>
      <tr>
        ${head}
      </tr>
    </thead>
    ${body}
  </table>`;
}

function details(table: Table, file: string): Markup {
  const rows = [['Recording', file], ...detailsOf(table)]
    .filter(([label]) => label !== 'Title')
    .map(
      ([label, text]) =>
        html`<tr>
          <th>${label}</th>
          <td class="text">${text}</td>
        </tr>`,
    );
  return html`<table class="details">
    ${rows}
  </table>`;
}

function units({ source }: Table): Markup {
  const rows = devicesOf(source.info).map((unit) => [unit.serial, calibrationOf(unit), unit.driverVersion]);
  if (rows.length === 0) return none('The run does not say which units made it.');
  return grid([['Serial'], ['Calibration date'], ['Driver version']], rows);
}

function channels({ source, columns }: Table): Markup {
  return grid(
    [['No.'], ['Name', 'text'], ['Serial'], ['Input'], ['Sensor'], ['Unit'], ['Interval'], ['Calculation', 'text']],
    columns.map(({ channel, conversion }, index) => {
      const setup = setupOf(source.info, channel);
      const origin = [setup.serial, setup.input || '', describeSensor(setup)];
      return [index + 1, channel.name, ...origin, conversion.unit, formatDuration(setup.intervalMs), setup.derivation];
    }),
  );
}

function alarmSetup(alarms: AlarmSetup[]): Content {
  if (alarms.length === 0) return none('No alarm was switched on when the settings were last changed.');
  const rows = alarms.map(({ name, condition, severity, holdOffMs }) => [
    name,
    condition,
    severity,
    holdOffMs ? formatDuration(holdOffMs) : '',
  ]);
  return [
    grid([['Name', 'text'], ['Condition', 'text'], ['Severity'], ['For at least']], rows),
    html`<p><small>As last set during the run.</small></p>`,
  ];
}

function momentWriter({ source: { info }, time: style }: Table): (time: number) => string {
  if (style === 'elapsed') return (time) => formatElapsed(time - elapsedZero(info));
  const zone = new ZoneOffsets(info.timeZone);
  return (time) =>
    zone.local(time) + (nearClockChange({ from: time, to: time }, zone) ? ` ${formatOffset(zone.at(time))}` : '');
}

function statistics(table: Table, onProgress: Progress): Content {
  const { source, range, options } = table;
  const query = { channels: keysOf(table.channels), range, temperatureUnit: options.temperatureUnit };
  const { channels: figures } = computeStatistics(source, query, (fraction) => onProgress(fraction / 10));
  const spread = computeSpread(source, query, (fraction) => onProgress(0.1 + 0.9 * fraction));
  const moment = momentWriter(table);
  const rows = figures.map((each, index) => {
    const number = (value: number | null): string =>
      value === null ? '–' : formatFixed(value, table.columns[index]!.decimals);
    const extreme = (found: Extreme | null): Content =>
      found ? html`${number(found.value)}<br /><small>${moment(found.time)}</small>` : '–';
    const overRange =
      each.overRange > 0 && html`<br /><small>+ ${each.overRange.toLocaleString('en-US')} over-range</small>`;
    const count = [each.count.toLocaleString('en-US'), overRange];
    const averages = [each.mean, each.deviation, each.kinetic].map(number);
    return [index + 1, each.name, each.unit, count, extreme(each.min), extreme(each.max), ...averages];
  });
  const numbers = ['Readings', 'Minimum', 'Maximum', 'Mean', 'Std dev.', 'MKT'].map((heading): [string, 'number'] => [
    heading,
    'number',
  ]);
  const difference = (value: number): string => `${formatFixed(value, options.decimals ?? 3)} ${spread!.unit}`;
  return [
    grid([['No.'], ['Name', 'text'], ['Unit'], ...numbers], rows),
    spread &&
      html`<p>
        Spread across the ${spread.channels.length} probes: ${difference(spread.mean)} on average, and at most
        ${difference(spread.greatest.value)}, between ${spread.greatest.hottest} and ${spread.greatest.coldest} at
        <span class="unbroken">${moment(spread.greatest.time)}</span>.
      </p>`,
    html`<p>
      <small
        >From every reading; missing and over-range ones are in no figure. MKT is the mean kinetic temperature, for
        83.144 kJ/mol.</small
      >
    </p>`,
  ];
}

function events(table: Table, { count, listed }: EventList): Content {
  if (count === 0) return none('None.');
  const moment = momentWriter(table);
  const rows = listed.map(({ label, time, end, subject, message, kind, data }) => {
    const length = end === undefined ? '' : end === null ? 'not ended' : formatDuration(end - time);
    const state = kind === 'alarm' && [data?.severity, data?.state].filter(Boolean).join(', ');
    return [label, moment(time), length, state, subject, message];
  });
  return [
    grid([['No.'], ['Time'], ['Length'], ['State'], ['Channel or unit', 'text'], ['Text', 'text']], rows),
    count > listed.length && none(`These are the first ${listed.length} of ${count}. An Excel export lists them all.`),
  ];
}

function history({ source }: Table): Content {
  const listed: HistoryEntry[] = [];
  let count = 0;
  for (const entry of source.history?.() ?? []) if (++count <= MOST_CHANGES_LISTED) listed.push(entry);
  if (count === 0) return none('No change is recorded.');
  const zone = new ZoneOffsets(source.info.timeZone);
  const rows = listed.map(({ time, user, subject, before, after, reason }) => [
    html`${zone.local(time)}<br /><small>UTC${formatOffset(zone.at(time))}</small>`,
    user,
    subject,
    before ?? '–',
    after ?? '–',
    reason,
  ]);
  return [
    grid([['Time'], ['User', 'text'], ['What', 'text'], ['From', 'text'], ['To', 'text'], ['Reason', 'text']], rows),
    count > listed.length && none(`These are the first ${listed.length} of ${count}. tc08 info lists them all.`),
  ];
}

function fingerprint(digits: string | null): Content {
  if (!digits) return none('None yet: a run gets its fingerprint when it is finished.');
  return html`<p class="fingerprint">${digits}</p>
    <p>
      <small
        >SHA-256 of the whole run’s raw readings, their times and the units’ identities. If <b>tc08 verify</b> gives the
        same for a file, those are unaltered in it. It does not cover names, notes, calculations or the history, and
        does not show that the readings were accurate.</small
      >
    </p>`;
}

function signatures(): Markup {
  const lines = ['Recorded by', 'Reviewed by'].map(
    (role) => html`<div><b>${role}</b><small>Name</small><small>Signature</small><small>Date</small></div>`,
  );
  return html`<section class="signatures">${section('Signatures', lines)}</section>`;
}
