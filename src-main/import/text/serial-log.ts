// Turns what a serial monitor saves into a table, line for line: `10:00:00.123 -> 21.0,70.0`, or `Temp=21.0*C RH=45%`.
import { MAX_LINE_BYTES } from '../limits';
import { tooLarge } from '../problems';
import { decodeText } from '../source-file';
import { isKnownUnit } from '../units';
import { isNumber } from './numbers';
import type { TextSource } from './rows';
import { parseStamp } from './stamps';

/** Its cells are separated by tabs. */
export interface SerialLog {
  text: TextSource;
  /** Where the lines name their own readings. */
  headings?: string[];
}

const LONGEST_LOG_LINE = 2000;
const ARROW = /^(.{5,40}?) -> (.*)$/;
const LEADING_TIME = /^\[?((?:[\d/.-]{8,10}[ T])?\d+:[\d:.]+(?: ?[AP]M)?(?:Z|[+-][\d:]{4,5})?)\]?(?: ->|[\s,;:|-])\s*/i;
const NAMED =
  /[\s,;|]*(?:(\p{L}[^=:,;|\t]{0,40}?) *[=:] *)?([+-]?\d+(?:[.,]\d+)?|nan|inf|ovf)(?: ?([^\s\d,;|=:][^\s,;|=:]*)(?=[\s,;|]|$))?/giuy;

interface Named {
  name: string;
  value: string;
  unit: string;
}

/** The line's time, and its readings if it holds nothing else. */
function readNamed(line: string): { time: string; readings: Named[] } {
  const [lead = '', time = ''] = LEADING_TIME.exec(line) ?? [];
  const readings: Named[] = [];
  let rest = line.length > LONGEST_LOG_LINE ? '' : line.slice(lead.length);
  for (let match; (match = rest.matchAll(NAMED).next().value);) {
    const [whole, written, value, word = ''] = match;
    // In "Temperature: 21°C 70°F", the second has the name of the first.
    const name = written ?? (isKnownUnit(word) && readings.length > 0 ? `${readings.at(-1)!.name} in ${word}` : '');
    if (!name) break;
    // Otherwise the word starts the next name.
    const unit = isKnownUnit(word) || !/^ [^,;|\t]*[=:]/.test(rest.slice(whole.length)) ? word : '';
    readings.push({ name, value: value!, unit });
    rest = rest.slice(whole.length - (word.length - unit.length));
  }
  return { time, readings: /^[\s,;|]*$/.test(rest) ? readings : [] };
}

function mapLines(text: TextSource, change: (line: string) => string): TextSource {
  const changed = (bytes: Buffer): Buffer => Buffer.from(decodeText(bytes).replace(/[^\r\n]+/g, change));
  return function* (onProgress): Generator<Buffer, undefined> {
    const pieces = text(onProgress);
    let rest = Buffer.alloc(0);
    for (let piece; (piece = pieces.next().value);) {
      const bytes = Buffer.concat([rest, piece]);
      const end = Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r')) + 1;
      rest = bytes.subarray(end);
      if (rest.length > MAX_LINE_BYTES) throw tooLarge('a line', MAX_LINE_BYTES);
      yield changed(bytes.subarray(0, end));
    }
    yield changed(rest);
  };
}

function withNames(text: TextSource, lines: string[]): SerialLog | undefined {
  const read = lines.map(readNamed).filter(({ readings }) => readings.length > 0);
  const all = read.flatMap(({ readings }) => readings);
  const names = [...new Set(all.map(({ name }) => name))];
  // Settings above a table look alike, but do not repeat.
  if (read.length <= lines.length / 2 || names.length > all.length / 2) return undefined;
  const units = names.map((name) => all.find((each) => each.name === name)!.unit);
  const timed = read.some(({ time }) => time);
  const row = (line: string): string => {
    const { time, readings } = readNamed(line);
    if (readings.length === 0) return `"${line.replace(/["\t]/g, ' ')}"`;
    const cells = names.map(() => '');
    for (const { name, value, unit } of readings) {
      const at = names.indexOf(name);
      // What does not fit stays as it is written, so that the import reports it.
      if (at < 0 || cells[at]) cells.push(`${name}=${value}`);
      else cells[at] = unit === units[at] ? value : `${value} ${unit}`;
    }
    return (timed ? [time, ...cells] : cells).join('\t');
  };
  const headings = names.map((name, at) => (units[at] ? `${name} (${units[at]})` : name));
  return { text: mapLines(text, row), headings: timed ? ['Time', ...headings] : headings };
}

function withArrows(text: TextSource, lines: string[]): SerialLog | undefined {
  const printed = lines.flatMap((line) => {
    const [, time = '', rest = ''] = ARROW.exec(line) ?? [];
    return parseStamp(time) ? rest.trim() : [];
  });
  if (printed.length <= lines.length / 2) return undefined;
  const last = printed.findLast((rest) => /\d/.test(rest)) ?? '';
  const between = [/\t/, /;/, /,/].find((mark) => mark.test(last)) ?? / +/;
  const width = last.split(between).length;
  const row = (line: string): string => {
    const [, time, rest = line] = ARROW.exec(line) ?? [];
    const cells = rest.trim().split(between);
    if (time && cells.some((cell) => isNumber(cell.trim()) || /^-?\d/.test(cell))) return [time, ...cells].join('\t');
    return cells.length === width && width > 1 ? ['Time', ...cells].join('\t') : rest;
  };
  return { text: mapLines(text, row) };
}

/** Undefined unless most of the lines in `head` are a serial monitor's. */
export function asSerialLog(text: TextSource, head: Buffer): SerialLog | undefined {
  const lines = decodeText(head).match(/[^\r\n]+(?=[\r\n])/g) ?? [];
  return withNames(text, lines) ?? withArrows(text, lines);
}
