// Finds, among a file's first rows, the block that holds the readings and the rows that head it.
import { filled, isStamp, kindOf, type Kind } from './cell-kinds';
import { isUnit, loosely, parseHeading } from './headings';
import { namesTime } from './time-words';

/** Rows are counted from 0, without the blank ones. */
export interface Block {
  start: number;
  length: number;
  headingRow?: number;
  unitRow?: number;
  /** It stands between the headings and the readings, and is read with them so that it is reported. */
  strayRow?: number;
  /** The place and kind of its time column, if it has one. */
  timeKey?: string;
  /** Its rows start with words, as settings do. */
  labelled: boolean;
}

const RULE = /^[-=_*]{3,}$/;
/** A row below the units may say how each value was made. */
const PROCESSING = /^(smp|avg|min|max|tot|std|tmn|tmx|wvc|sample|average)$/i;

function holdsReadings(kinds: Kind[]): boolean {
  const used = kinds.filter((kind) => kind !== 'empty');
  const numbers = used.filter((kind) => kind === 'number').length;
  return (used[0] ?? 'text') !== 'text' || (used.some(isStamp) && numbers > 0) || numbers > used.length / 2;
}

const isLabelled = (kinds: Kind[]): boolean => kinds.find((kind) => kind !== 'empty') === 'text';

function isUnitRow(row: string[], above: string[] | undefined): boolean {
  const cells = filled(row);
  const named = filled(above ?? []).length;
  // The time column may have no heading, and a title has a single cell.
  if (!above || above.length < cells.length || named < cells.length - 1) return false;
  if (named === 1 && above[0] && row.length > 1) return false;
  if (above.some((cell) => kindOf(cell) === 'date-time') || above[0]!.endsWith(':')) return false;
  const isBracketed = (cell: string): boolean => parseHeading(cell).label === '';
  // Under the time and the row numbers, it may repeat their headings.
  const others = cells.filter((cell) => !/^(time|date|no\.?|A\d{4,})$/i.test(cell));
  const units = others.filter(isUnit);
  const enough = others.length < cells.length && named < cells.length ? Infinity : others.length / 2;
  return cells.some(isBracketed) || units.length > enough || (units.length >= 2 && named >= row.length);
}

/** Whether a row can be the headings of rows like `first`. A title or a setting cannot. */
function canHead(row: string[], kinds: Kind[], first: string[]): boolean {
  if (kinds.some(isStamp)) return false;
  if (row.length === first.length && namesTime(parseHeading(row[0]!))) return true;
  if (row.some((cell, at) => kinds[at] === 'number' && /[.,]/.test(cell))) return false;
  if (first.length <= row.length) return filled(row).length > 1 || filled(first).length <= 2 || !row[0];
  return filled(row.slice(1)).length > 0 && !row[0]!.endsWith(':') && kinds.at(-1) !== 'number';
}

/** The rows above `start` that head it. */
function headOf(rows: string[][], kinds: Kind[][], start: number): Pick<Block, 'headingRow' | 'unitRow' | 'strayRow'> {
  const isFiller = (row: string[]): boolean =>
    filled(row).every((cell) => RULE.test(cell)) ||
    (row[0] === '' && filled(row).every((cell) => PROCESSING.test(cell)));
  let at = start - 1;
  if (at > 0 && isFiller(rows[at]!)) at--;
  if (at < 0) return {};
  if (isUnitRow(rows[at]!, rows[at - 1])) return { headingRow: at - 1, unitRow: at };
  if (canHead(rows[at]!, kinds[at]!, rows[start]!)) return { headingRow: at };
  // A remark or a damaged row may stand between the headings and the readings.
  const above = rows[at - 1];
  const fits = above?.length === rows[start]!.length && above.length > 1 && !holdsReadings(kinds[at - 1]!);
  return fits && canHead(above, kinds[at - 1]!, rows[start]!) ? { headingRow: at - 1, strayRow: at } : {};
}

function timeKeyOf(kinds: Kind[], headings: string[]): string | undefined {
  const stamp = kinds.findIndex(isStamp);
  if (stamp >= 0)
    return kinds.includes('number') || headings.slice(1).some(Boolean) ? `${stamp} ${kinds[stamp]}` : undefined;
  const counted = headings.findIndex((cell, at) => kinds[at] === 'number' && namesTime(loosely(parseHeading(cell))));
  return counted < 0 ? undefined : `${counted} number`;
}

function blocksOf(rows: string[][]): Block[] {
  const kinds = rows.map((row) => row.map(kindOf));
  const blocks: Block[] = [];
  const continues = (last: Block, at: number, headings: string[]): boolean => {
    if (last.labelled !== isLabelled(kinds[at]!)) return false;
    // A remark, or the same headings again, does not end a table.
    const isHeadedAnew = headings.length > 0 && headings.join() !== rows[last.headingRow ?? -1]?.join();
    if (!last.labelled && !isHeadedAnew && rows[last.start]!.length === rows[at]!.length) return true;
    const isTitle = last.length === 1 && last.headingRow === undefined && !kinds[last.start]!.includes('number');
    return !isTitle && holdsReadings(kinds[at - 1]!) && isLabelled(kinds[at - 1]!) === last.labelled;
  };
  kinds.forEach((own, at) => {
    if (!holdsReadings(own)) return;
    const last = blocks.at(-1);
    const head = headOf(rows, kinds, at);
    const headings = rows[head.headingRow ?? -1] ?? [];
    if (last && continues(last, at, headings)) last.length++;
    else blocks.push({ start: at, length: 1, ...head, labelled: isLabelled(own), timeKey: timeKeyOf(own, headings) });
  });
  return blocks;
}

/** The block of readings, and any before it that has times too and is passed over. */
export function chooseBlock(rows: string[][]): { block: Block; passedOver?: Block } | undefined {
  const rankOf = ({ timeKey, labelled, headingRow, length }: Block): number => {
    if (timeKey) return !labelled ? 4 : length > 2 ? 3 : headingRow === undefined ? 0 : 2;
    if (labelled) return headingRow === undefined ? 0 : 1;
    return headingRow === undefined && length === 1 ? 0 : 2;
  };
  const blocks = blocksOf(rows);
  const top = Math.max(1, ...blocks.map(rankOf));
  const [first, ...later] = blocks.filter((block) => rankOf(block) === top);
  if (!first) return undefined;
  if (top < 4) return { block: later.reduce((best, block) => (block.length >= best.length ? block : best), first) };
  const isSetting = first.headingRow === undefined && first.length === 1;
  const better = later.find(
    ({ timeKey, length, headingRow }) =>
      headingRow !== undefined && (isSetting || (timeKey !== first.timeKey && length > first.length)),
  );
  return better ? { block: better, passedOver: isSetting ? undefined : first } : { block: first };
}

/** The block under a row that the user has named as the headings, or with none the first that holds readings. */
export function blockUnder(rows: string[][], headingRow: number | undefined): Block | undefined {
  const start = rows.findIndex((row, at) => at > (headingRow ?? -1) && holdsReadings(row.map(kindOf)));
  if (start < 0) return undefined;
  const hasUnits =
    headingRow !== undefined && start > headingRow + 1 && isUnitRow(rows[headingRow + 1]!, rows[headingRow]);
  return {
    start,
    length: rows.length - start,
    headingRow,
    unitRow: hasUnits ? headingRow + 1 : undefined,
    labelled: false,
  };
}
