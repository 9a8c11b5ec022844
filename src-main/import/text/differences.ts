// A difference of temperatures converts without the scale's offset, but a table heads it like any temperature.
import type { Notes } from '../notes';
import { quoted } from '../problems';
import { temperatureUnitOf } from '../units';
import { roughNumber } from './numbers';
import type { ValueColumn } from './statistics';
import type { Table } from './table';
import { firstNumbers } from './time-source';

const DIFFERENCE_WORD =
  /[Δ∆]|(?<![a-z])(delta ?t?|dt|diff(erence|erential|erenz)?|minus|rise|drop|spread|gradient|error|drift|st(an)?d(ard)?[ ._]*dev(iation)?|stdev|deviation|uncertainty|superheat(?!e)|subcool(ing)?)(?![a-z])/i;
/** Beside °C or °F, fewer kelvins than this are no temperature. */
const COLDEST_KELVINS = 150;
const MAX_COLUMNS_COMPARED = 64;
const ROWS_COMPARED = { least: 3, most: 200 };

/** `T1-T2`, or two other channels' names with a minus between them. */
function isSubtraction({ name }: ValueColumn, columns: ValueColumn[]): boolean {
  const sides = name.split(/\s*[-−–]\s*/);
  if (sides.length !== 2) return false;
  const [left, right] = sides.map((side) => /^(\p{L}+) ?\d+$/u.exec(side)?.[1]);
  return (left !== undefined && left === right) || sides.every((side) => columns.some((other) => other.name === side));
}

/** The two earlier columns of which `column` is the difference, as far as the written digits tell. */
function operandsOf(
  column: ValueColumn,
  earlier: ValueColumn[],
  values: Map<number, number[]>,
): ValueColumn[] | undefined {
  const own = values.get(column.cell)!;
  const decimals = Math.max(...column.sample.slice(0, 50).map((text) => /[.,](\d+)$/.exec(text)?.[1]!.length ?? 0));
  // Each of the three was rounded by up to half a digit.
  const tolerance = 1.51 * 10 ** -decimals;
  for (const from of earlier) {
    for (const taken of earlier) {
      if (from === taken) continue;
      const [left, right] = [values.get(from.cell)!, values.get(taken.cell)!];
      const errors = own.map((value, row) => Math.abs(left[row]! - right[row]! - value)).filter(Number.isFinite);
      const isMatch = errors.length >= ROWS_COMPARED.least && errors.every((error) => error <= tolerance);
      // Steady values, or a probe in ice, can match by chance.
      const isTelling = right.some((value) => Math.abs(value) > 10 * tolerance) && new Set(column.sample).size > 2;
      if (isMatch && isTelling && decimals > 1) return [from, taken];
    }
  }
  return undefined;
}

/** The cells of the columns that are evidently differences. Each is noted, unless the user has said what it is. */
export function findDifferences(table: Table, columns: ValueColumn[], decided: Set<number>, notes: Notes): Set<number> {
  const temperatures = columns.filter(({ unit }) => temperatureUnitOf(unit));
  const found = new Set<number>();
  const add = ({ cell, name }: ValueColumn, why: string): void => {
    if (decided.has(cell)) return;
    found.add(cell);
    notes.note(`${quoted(name)} was taken as a difference of temperatures, ${why}.`, 'difference');
  };
  if (!table.familiar) {
    const isKelvin = ({ unit }: ValueColumn): boolean => temperatureUnitOf(unit) === 'K';
    for (const column of temperatures) {
      const values = firstNumbers(column);
      const isSmall = values.length > 0 && values.every((value) => value < COLDEST_KELVINS);
      if (DIFFERENCE_WORD.test(column.name) || isSubtraction(column, columns)) add(column, 'by its name');
      else if (isKelvin(column) && isSmall && !temperatures.every(isKelvin)) add(column, 'being only a few kelvins');
    }
  } else if (table.style === 'own') {
    const compared = temperatures.slice(0, MAX_COLUMNS_COMPARED);
    const rows = table.sample.slice(0, ROWS_COMPARED.most);
    const values = new Map(compared.map(({ cell }) => [cell, rows.map((row) => roughNumber(row[cell] ?? ''))]));
    compared.forEach((column, at) => {
      const plain = compared.slice(0, at).filter(({ cell }) => !found.has(cell));
      const [from, taken] = operandsOf(column, plain, values) ?? [];
      if (from && taken) add(column, `since it is ${quoted(from.name)} minus ${quoted(taken.name)}`);
    });
    if (temperatures.length > 1 && decided.size === 0)
      notes.note(
        'An export does not mark differences of temperature. If a channel is one, say so, or it will convert wrongly to other units.',
        'difference',
      );
  }
  return found;
}
