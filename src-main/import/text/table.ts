import { isUtf8 } from 'node:buffer';
import { MAX_LINES_ABOVE_TABLE, MEGABYTE } from '../limits';
import { noReadings, unknownFormat } from '../problems';
import type { SourceFile } from '../source-file';
import { isUnit, parseHeading, withUnitBelow, type Heading } from './headings';
import { isNumber } from './numbers';
import { Rows, textPieces } from './rows';
import { parseStamp } from './stamps';

const SEPARATORS = ['\t', ';', ','];
const SAMPLE_CELLS = 10_000;
const SAMPLE_CHARACTERS = 4 * MEGABYTE;
const ROWS_TO_COMPARE = 20;

export interface Column extends Heading {
  cell: number;
  /** Its first cells that are not empty. */
  sample: string[];
  kind: 'empty' | 'number' | 'clock' | 'date' | 'date-time' | 'text';
}

export interface Table {
  separator: string;
  /** The cells of the row of headings, as written. */
  headings: string[];
  hasUnitRow: boolean;
  /** The headings are not Unicode, and hold letters that differ between code pages. */
  guessedCodePage: boolean;
  columns: Column[];
  /** The text of each row above the headings. */
  preamble: string[];
  /** Rows that start just before the first row of readings. */
  open(onProgress?: (fraction: number) => void): Rows;
}

const filled = (row: string[]): string[] => row.filter(Boolean);

function kindOf(text: string): Column['kind'] {
  // The unit may have been typed after the number.
  if (isNumber(text) || isNumber(text.replace(/ (°?[CFK]|[µm]?V|s)$/, ''))) return 'number';
  const stamp = parseStamp(text);
  if (!stamp) return 'text';
  return !stamp.date ? 'clock' : text.includes(':') ? 'date-time' : 'date';
}

function commonKind(sample: string[], rows: number): Column['kind'] {
  const kinds = sample.slice(0, 50).map(kindOf);
  const share = (kind: Column['kind']): number => kinds.filter((each) => each === kind).length;
  const readable = [...new Set(kinds)].filter((kind) => kind !== 'text').sort((a, b) => share(b) - share(a))[0];
  if (!readable) return sample.length > 0 ? 'text' : 'empty';
  // A date or a time among someone's remarks does not make them the time column.
  const fillsColumn = sample.length >= rows / 2 && share('text') <= kinds.length / 2;
  return readable === 'number' || fillsColumn ? readable : 'text';
}

function holdsReadings(row: string[]): boolean {
  const kinds = filled(row).map(kindOf);
  const numbers = kinds.filter((kind) => kind === 'number').length;
  const hasTime = kinds.some((kind) => kind !== 'number' && kind !== 'text');
  return (kinds[0] ?? 'text') !== 'text' || (hasTime && numbers > 0) || numbers > kinds.length / 2;
}

function firstRows(rows: Rows, enough: (count: number, cells: number) => boolean): string[][] {
  const found: string[][] = [];
  for (let cells = 0, size = 0; size < SAMPLE_CHARACTERS && !enough(found.length, cells) && rows.next();) {
    const row = rows.texts();
    found.push(row);
    cells += row.length;
    size += row.join().length;
  }
  return found;
}

/** Where the readings start with this separator, and how well the rows then read. */
function tryOut(rows: string[][]): { start: number; score: number } | undefined {
  const known: boolean[] = [];
  const readings = (at: number): boolean => (known[at] ??= at >= rows.length || holdsReadings(rows[at]!));
  const follows = (_: unknown, at: number): boolean =>
    at > 0 &&
    readings(at) &&
    !readings(at - 1) &&
    (rows[at]!.length <= rows[at - 1]!.length || filled(rows[at - 1]!.slice(1)).length > 0);
  // A line of a title block can look like readings, but the line after it does not.
  let start = rows.findIndex((row, at) => follows(row, at) && readings(at + 1));
  if (start < 0) start = rows.findIndex(follows);
  if (start < 0) return undefined;
  const width = rows[start - 1]!.length;
  const cells = rows.slice(start, start + ROWS_TO_COMPARE).flatMap((row) => row.slice(0, width));
  return { start, score: filled(cells).filter((text) => kindOf(text) !== 'text').length * Math.min(width, 2) };
}

function isUnitRow(row: string[], above: string[] | undefined): boolean {
  const cells = filled(row);
  const named = filled(above ?? []).length;
  // The time column may have no heading, and a title has a single cell.
  if (!above || above.length < cells.length || named < cells.length - 1) return false;
  if (named === 1 && above[0] && row.length > 1) return false;
  const isBracketed = (cell: string): boolean => parseHeading(cell).label === '';
  return cells.some(isBracketed) || cells.filter(isUnit).length > cells.length / 2;
}

/** Finds the separator, the headings and the first row of readings. */
export function findTable(file: SourceFile): Table {
  const head = textPieces(file).next().value?.subarray(0, 4096) ?? Buffer.alloc(0);
  if (head.filter((byte) => byte < 9 || (byte > 13 && byte < 32)).length > 1 + head.length / 50)
    throw unknownFormat('it is neither text nor a PicoLog file');
  const declared = /^"?sep=([^\r\n"])/i.exec(head.toString('latin1', 0, 8))?.[1];
  const candidates = [...new Set([declared ?? '\t', ...SEPARATORS])].map((separator) => {
    const rows = firstRows(
      new Rows(textPieces(file), separator),
      (count) => count === MAX_LINES_ABOVE_TABLE + ROWS_TO_COMPARE,
    );
    return { separator, rows, start: 0, score: 0, ...tryOut(rows) };
  });
  const { separator, rows, start, score } = candidates.toSorted((a, b) => b.score - a.score)[0]!;
  if (score === 0) {
    const endsWithHeadings = ({ rows: [...all] }: { rows: string[][] }): boolean =>
      all.length < 4 && (all.at(-1) ?? []).slice(1).some((cell) => parseHeading(cell).unit);
    if (rows.length === 0 || candidates.some(endsWithHeadings)) throw noReadings();
    throw unknownFormat('it has no row of headings with times and readings below it');
  }

  const hasUnitRow = isUnitRow(rows[start - 1]!, rows[start - 2]);
  const top = start - (hasUnitRow ? 2 : 1);
  const headings = rows[top]!;
  const open: Table['open'] = (onProgress) => {
    const opened = new Rows(textPieces(file, onProgress), separator);
    for (let row = 0; row < start; row++) opened.next();
    return opened;
  };
  const body = firstRows(open(), (count, cells) => count >= ROWS_TO_COMPARE && cells > SAMPLE_CELLS);
  const columns = headings.map((heading, cell): Column => {
    const sample = filled(body.map((row) => row[cell] ?? ''));
    const below = hasUnitRow ? (rows[start - 1]![cell] ?? '') : '';
    return { ...withUnitBelow(heading, below), cell, sample, kind: commonKind(sample, body.length) };
  });
  const preamble = rows.slice(declared ? 1 : 0, top).map((row) => filled(row).join(' '));
  const guessedCodePage =
    !isUtf8(head.subarray(0, head.findLastIndex((byte) => byte < 128) + 1)) &&
    columns.some(({ label, unit }) => /[^\p{ASCII}°µ]/u.test(label + unit));
  return { separator, headings, hasUnitRow, guessedCodePage, columns, preamble, open };
}
