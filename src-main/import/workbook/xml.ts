// The little of XML that a workbook's parts need. No entity is ever defined or fetched.
import { MAX_LINE_BYTES } from '../limits';
import { tooLarge } from '../problems';

export interface Element {
  attributes: string;
  content: string;
}

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
/** A row's markup is several times as long as its text. */
const MAX_ELEMENT_LENGTH = 8 * MAX_LINE_BYTES;

const starts = new Map<string, RegExp>();

/** Adds the whole elements with this name to `found`, and returns where an unfinished one may start. */
function collect(xml: string, name: string, found: Element[]): number {
  const start = starts.get(name) ?? new RegExp(`<((?:\\w{1,20}:)?${name})(\\s[^<>]*|/|)>`, 'g');
  starts.set(name, start);
  start.lastIndex = 0;
  for (let done = 0; ; done = start.lastIndex) {
    const match = start.exec(xml);
    if (!match) return Math.max(done, xml.includes('<') ? xml.lastIndexOf('<') : xml.length);
    const attributes = match[2]!;
    if (attributes.endsWith('/')) {
      found.push({ attributes, content: '' });
      continue;
    }
    const end = xml.indexOf(`</${match[1]}>`, start.lastIndex);
    if (end < 0) return match.index;
    found.push({ attributes, content: xml.slice(start.lastIndex, end) });
    start.lastIndex = end;
  }
}

/** The elements with this name, in any namespace. They must not nest. */
export function elements(xml: string, name: string): Element[] {
  const found: Element[] = [];
  collect(xml, name, found);
  return found;
}

/** The same of a text that comes in pieces: a lot for each piece. */
export function* elementLots(pieces: Iterable<string>, name: string): Generator<Element[], undefined> {
  let rest = '';
  for (const piece of pieces) {
    const found: Element[] = [];
    rest += piece;
    rest = rest.slice(collect(rest, name, found));
    if (rest.length > MAX_ELEMENT_LENGTH) throw tooLarge('a row or a cell', MAX_ELEMENT_LENGTH);
    yield found;
  }
}

export function unescaped(text: string): string {
  return text.replace(
    /&(?:#x([\da-fA-F]{1,5})|#(\d{1,6})|(lt|gt|amp|quot|apos));/g,
    (_, hex?: string, decimal?: string, name?: string) =>
      name ? ENTITIES[name]! : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
  );
}

const attributePatterns = new Map<string, RegExp>();

export function attribute({ attributes }: Element, name: string): string | undefined {
  const pattern = attributePatterns.get(name) ?? new RegExp(`[\\s:]${name}=(?:"([^"]*)"|'([^']*)')`);
  attributePatterns.set(name, pattern);
  const match = pattern.exec(attributes);
  const value = match?.[1] ?? match?.[2];
  return value?.includes('&') ? unescaped(value) : value;
}

/** The text of a string, which may be in runs of different fonts, without its phonetic guide. */
export function richText(xml: string): string {
  const runs = elements(xml.split(/<(?:\w{1,20}:)?rPh\b/, 1)[0]!, 't');
  return unescaped(runs.map(({ content }) => content).join('')).replace(/_x([\da-f]{4})_/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}
