import { DATE_ORDER_NAMES, DATE_ORDERS, type DateOrder } from '../../../src-shared/formats/import';
import { DAY } from '../../../src-shared/time/duration';
import { Ambiguous, quoted } from '../problems';
import type { Study } from '../reader';
import type { StampReader, WrittenDate } from './stamps';
import type { Table } from './table';

/** Once there is an answer, how far the file is read for anything that contradicts it. */
const ROWS_TO_CONFIRM = 20_000;
const ABOUT_A_YEAR = 360 * DAY;
/** A pause of more steps than this says nothing about the next day. */
const STEPS_IN_A_PAUSE = 10;

/** Those that pass, unless none does. */
function narrowed(orders: DateOrder[], passes: (order: DateOrder) => boolean): DateOrder[] {
  return orders.some(passes) ? orders.filter(passes) : orders;
}

interface Survey {
  /** Under these, every date exists. */
  possible: DateOrder[];
  /** Under these, the rows are also spaced as a logger's are. */
  likely: DateOrder[];
  /** The first date that depends on the order. */
  example?: WrittenDate;
}

/** Reads as far into the file as it takes. Undefined where the dates show their order by their form. */
function survey(table: Table, cells: StampReader, { options, onProgress }: Study): Survey | undefined {
  let possible: DateOrder[] = [...DATE_ORDERS];
  let likely = possible;
  let example: WrittenDate | undefined;
  let last: WrittenDate | undefined;
  let [lastMs, step] = [NaN, Infinity];
  const rows = table.open(() => onProgress(0));
  while (possible.length > 1 && rows.next()) {
    if (rows.line > ROWS_TO_CONFIRM && (options.dateOrder || likely.length === 1)) break;
    const { date, ms = 0 } = cells.read(rows) ?? {};
    if (!date || (date.plain && last)) continue;
    if (date.plain) return undefined;
    if (date.text !== last?.text) {
      possible = narrowed(possible, (order) => date[order] !== null);
      likely = likely.some((order) => possible.includes(order))
        ? likely.filter((order) => possible.includes(order))
        : possible;
      if (new Set(DATE_ORDERS.map((order) => date[order])).size > 1) example ??= date;
      const days = (order: DateOrder): number => (last ? date[order]! - last[order]! : NaN);
      likely = narrowed(likely, (order) => days(order) > 0 && days(order) < ABOUT_A_YEAR);
      if (ms < lastMs && DAY + ms - lastMs <= STEPS_IN_A_PAUSE * step)
        likely = narrowed(likely, (order) => days(order) === DAY);
    } else if (ms > lastMs) step = ms - lastMs;
    [last, lastMs] = [date, ms];
  }
  return { possible, likely, example };
}

/** Which part of a date comes first. Undefined where that makes no difference. */
export function findDateOrder(table: Table, cells: StampReader, study: Study): DateOrder | undefined {
  const { options, target } = study;
  const { possible = [], likely = [], example } = survey(table, cells, study) ?? {};
  if (!example) return undefined;
  const spelled = (order: DateOrder): string =>
    new Date(example[order]!).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

  const given = options.dateOrder;
  if (given && possible.includes(given)) {
    if (!likely.includes(given))
      target.warn(`The spacing of the rows suggests that the dates are not ${DATE_ORDER_NAMES[given]}.`, 'dateOrder');
    return given;
  }
  // No country writes the month first with points, and a spreadsheet writes a leading year in full.
  const isCustomary = (order: DateOrder): boolean =>
    order === 'mdy' ? !example.text.includes('.') : order === 'dmy' || !(table.familiar || /\p{L}/u.test(example.text));
  const orders = narrowed(likely, isCustomary);
  const order = orders[0]!;
  if (orders.length > 1)
    throw new Ambiguous({
      option: 'dateOrder',
      cause: `The date ${quoted(example.text)} is ambiguous, and the rows do not show which part comes first.`,
      choices: orders.map((value) => ({ value, label: `${DATE_ORDER_NAMES[value]}: ${spelled(value)}` })),
    });
  const reading = `read ${DATE_ORDER_NAMES[order]}: ${quoted(example.text)} is ${spelled(order)}.`;
  if (given) target.warn(`Some dates cannot be ${DATE_ORDER_NAMES[given]}, so they were ${reading}`);
  else if (possible.length > 1) target.note(`Dates were ${reading}`, 'dateOrder');
  return order;
}
