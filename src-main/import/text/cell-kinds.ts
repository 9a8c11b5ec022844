import { isNumber } from './numbers';
import { isStampOfDigits, parseStamp } from './stamps';

export type Kind = 'empty' | 'number' | 'clock' | 'date' | 'date-time' | 'text';

const TYPED_UNIT = /(?<=\d)(?: ?(°[CFK]|℃|%(?:RH)?)| ([CFK]|[µm]?V|s))$/;

export const filled = (row: string[]): string[] => row.filter(Boolean);

export const isStamp = (kind: Kind): boolean => kind === 'clock' || kind === 'date' || kind === 'date-time';

/** The unit that has been typed after a number, if one has. */
export function typedUnit(text: string): string {
  const [, sign, letters] = TYPED_UNIT.exec(text) ?? [];
  return sign ?? letters ?? '';
}

export function kindOf(text: string): Kind {
  if (text === '') return 'empty';
  if (isStampOfDigits(text)) return 'date-time';
  if (isNumber(text) || isNumber(text.replace(TYPED_UNIT, ''))) return 'number';
  const stamp = parseStamp(text);
  if (!stamp) return 'text';
  return !stamp.date ? 'clock' : text.includes(':') || text.length > stamp.date.text.length + 2 ? 'date-time' : 'date';
}

/** The kind of a column that has these cells filled, in so many rows. */
export function commonKind(sample: string[], rows: number): Kind {
  let kinds = sample.slice(0, 50).map(kindOf);
  // A probe may be plugged in late.
  if (kinds.every((kind) => kind === 'text') && sample.some(isNumber)) kinds = ['number'];
  const share = (kind: Kind): number => kinds.filter((each) => each === kind).length;
  const readable = [...new Set(kinds)].filter((kind) => kind !== 'text').sort((a, b) => share(b) - share(a))[0];
  if (!readable) return sample.length > 0 ? 'text' : 'empty';
  // A date or a time among someone's remarks does not make them the time column.
  const fillsColumn = sample.length >= rows / 2 && share('text') <= kinds.length / 2;
  return readable === 'number' || fillsColumn ? readable : 'text';
}
