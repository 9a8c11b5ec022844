// What the report's pages are built from.
import { VERDICT_NAMES, type Verdict } from '../../../src-shared/checks/results';
import { AMOUNTS } from '../../../src-shared/checks/words';
import { nearClockChange } from '../../../src-shared/chart/ticks';
import { elapsedZero } from '../../../src-shared/run/model';
import { formatElapsed } from '../../../src-shared/time/duration';
import { formatOffset, ZoneOffsets } from '../../../src-shared/time/time-zone';
import type { Table } from '../table';
import { html, type Content, type Markup } from './html';

/** Up to here a table goes to the next page whole, rather than be split. */
const SHORT_ROWS = 14;

export function section(title: string, content: Content): Markup {
  return html`<h2>${title}</h2>
    ${content}`;
}

export function none(text: string): Markup {
  return html`<p class="none">${text}</p>`;
}

export function small(text: Content): Markup {
  return html`<p><small>${text}</small></p>`;
}

export function verdictWord(verdict: Verdict): Markup {
  return html`<b class="word ${verdict}">${VERDICT_NAMES[verdict]}</b>`;
}

/** Each column is a heading and its cells' class. A column with nothing in it is left out. */
export function grid(columns: [heading: string, style?: 'text' | 'number'][], rows: Content[][]): Markup {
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
  return html`<table class="${rows.length <= SHORT_ROWS && 'short'}">
    <thead>
      <tr>
        ${head}
      </tr>
    </thead>
    ${body}
  </table>`;
}

export function momentWriter({ source: { info }, time: style }: Table): (time: number) => string {
  if (style === 'elapsed') return (time) => formatElapsed(time - elapsedZero(info));
  const zone = new ZoneOffsets(info.timeZone);
  return (time) =>
    zone.local(time) + (nearClockChange({ from: time, to: time }, zone) ? ` ${formatOffset(zone.at(time))}` : '');
}

export function shortened(text: string, length: number): string {
  const letters = Array.from(text.trim().replace(/\s+/g, ' '));
  return letters.length > length
    ? `${letters
        .slice(0, length - 1)
        .join('')
        .trimEnd()}…`
    : letters.join('');
}

/** A line never breaks between a number and its unit. */
export function unbroken(text: string): Content {
  return text.split(AMOUNTS).map((part, index) => (index % 2 ? html`<span class="unbroken">${part}</span>` : part));
}
