// In "TC1 (K)", the letter may be the thermocouple's type and not its unit.
import { roughNumber } from './numbers';
import type { Column } from './table';

const THERMOCOUPLE = /(?<![a-z])(t\/?c|thermoc\p{L}*|thermoel\p{L}*)(?![a-z])/iu;
const PROBE = /(?<![a-z])(t|ch|channel|probe|sensor|input|temp\p{L}*)(?![a-z])/iu;
/** Most thermocouples that are logged in kelvins are warmer than this, and most in degrees are not. */
const LIKELY_KELVINS = 200;

/** Moves each type from its column's unit to its label, and returns those columns. */
export function dropProbeTypes(columns: Column[]): Column[] {
  const lettered = columns.filter(({ kind, unit }) => kind === 'number' && /^[BEJKNRST]$/.test(unit));
  const letters = new Set(lettered.map(({ unit }) => unit));
  const isEvident = ({ label, unit, sample }: Column): boolean =>
    unit === 'K'
      ? THERMOCOUPLE.test(label) && roughNumber(sample[0]!) < LIKELY_KELVINS
      : THERMOCOUPLE.test(label) || PROBE.test(label);
  const areTypes = lettered.some(isEvident) || (letters.has('T') && letters.has('J'));
  const isOtherQuantity = ({ label }: Column): boolean => /force|load|energy|work|field|time/i.test(label);
  const typed = areTypes ? lettered.filter((column) => !isOtherQuantity(column)) : [];
  for (const column of typed) Object.assign(column, { label: `${column.label} (${column.unit})`, unit: '' });
  return typed;
}

/** Whether a thermocouple's K was taken for kelvins only because its numbers are large. */
export function mayBeTypeK({ label, unit }: Column): boolean {
  return unit === 'K' && THERMOCOUPLE.test(label);
}
