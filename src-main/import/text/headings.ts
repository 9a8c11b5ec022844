import type { ImportOptions } from '../../../src-shared/formats/import';

export interface Heading {
  /** Everything before the unit. */
  label: string;
  unit: string;
}

const TIME_UNIT_WORDS: [NonNullable<ImportOptions['timeUnit']>, RegExp][] = [
  ['ms', /^(ms|msecs?|mill?is[eé][ckg]\p{L}*)$/iu],
  ['s', /^(s|se[ck]s?|se[ckg][ou]nd\p{L}*|сек\p{L}*|秒)\.?$/iu],
  ['min', /^(mins?|minu[ut]\p{L}*|мин\p{L}*|分)\.?$/iu],
  ['h', /^(h|hrs?|hours?|std|stunden?|heures?|horas?|or[ae]|uur|uren|godzin\p{L}*|timm?[ae]r?|час\p{L}*)\.?$/iu],
  ['d', /^(d|days?|tage?|jours?|días?|giorni|dagen)$/iu],
];
const NO_UNIT = /^[-–—]*$/;
const COMMON_UNIT = /^([°º]\s?[CFR]|deg ?[CF]|[CFK%]|[nµμumk]?(V|A|W|Ω|ohms?|Pa|bar|Hz))$/i;

export function timeUnitOf(word: string): ImportOptions['timeUnit'] {
  return TIME_UNIT_WORDS.find(([, pattern]) => pattern.test(word))?.[0];
}

/** The unit is the last bracketed group, which may itself hold brackets. */
export function parseHeading(cell: string): Heading {
  // The apostrophe is our own export's guard against formulas.
  const text = cell.replace(/^'(?=[=+\-@\t\r])/, '').replace(/[\r\n]+/g, ' ');
  const [opening, closing] = text.endsWith(']') ? ['[', ']'] : ['(（', ')）'];
  for (let at = text.length - 1, depth = 0; at >= 0; at--) {
    if (closing.includes(text[at]!)) depth++;
    else if (depth === 0) break;
    else if (opening.includes(text[at]!) && --depth === 0)
      return { label: text.slice(0, at).trim(), unit: text.slice(at + 1, -1).trim() };
  }
  return { label: text.trim(), unit: '' };
}

export function isUnit(cell: string): boolean {
  return NO_UNIT.test(parseHeading(cell).label) || COMMON_UNIT.test(cell) || timeUnitOf(cell) !== undefined;
}

/** A heading whose unit is on the line below it, as in PicoLog 5. */
export function withUnitBelow(cell: string, below: string): Heading {
  const heading = parseHeading(cell);
  if (NO_UNIT.test(below)) return heading;
  const { label, unit: bracketed } = parseHeading(below);
  const unit = label === '' ? bracketed : below;
  return heading.unit === unit ? heading : { label: cell, unit };
}
