// What a heading says about time.
import { timeUnitOf } from '../units';
import type { Heading } from './headings';

const TIME_ALONE =
  /^(unnamed: 0|t|x_value|((unix|posix|epoch|elapsed|rel(ative)?\.?|run|up|test|log|sample|date)[ _/&]*)?time[ _]?(stamp)?|elapsed|epoch|unix|ts|date|datum|(lauf|mess)?zeit(stempel)?|temps|tie?mpo|tempo|czas|tij?d|время|时间|時間)$/i;
const TIME_WITHIN = /time|stamp|epoch|unix|date|datum|zeit|elapsed|^ts?$/i;

/** A column of numbers under this heading counts time. */
export function namesTime({ label, unit }: Heading): boolean {
  if (timeUnitOf(unit)) return label === unit || TIME_ALONE.test(label) || TIME_WITHIN.test(label);
  return TIME_ALONE.test(label) && (!unit || /time|zeit/i.test(label));
}

export function mentionsTime({ label }: Heading): boolean {
  return TIME_ALONE.test(label) || TIME_WITHIN.test(label);
}

export function isElapsed({ label, unit }: Heading): boolean {
  return /^elapsed( time)?$/i.test(label) && timeUnitOf(unit) !== undefined;
}
