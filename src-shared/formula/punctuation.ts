import { FormulaError } from './formula-error';
import { REFERENCE } from './references';

const MAX_DEPTH = 32;

/**
 * Prepares a formula for the parser without moving any character: checks its brackets, lowers capitals, turns decimal
 * commas into points and semicolons into commas. Channel names are blanked, so that nothing in them counts.
 */
export function normalise(text: string): string {
  const plain = text
    .replace(REFERENCE, (reference) => `[${'_'.repeat(reference.length - 2)}]`)
    .replace(/[A-Z]/g, (capital) => capital.toLowerCase())
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-');
  const refuse = (message: string, start: number): never => {
    throw new FormulaError(message, { start, end: start + 1 });
  };
  const open: { at: number; isCall: boolean }[] = [];

  const comma = (at: number): string => {
    const [before, after] = [plain.slice(0, at), plain.slice(at + 1)];
    const inCall = open.at(-1)?.isCall;
    if (plain[at] === ';' || !/\d$/.test(before) || !/^\d/.test(after)) {
      return inCall ? ',' : refuse(`"${plain[at]}" only goes between a function's values, as in max([A], [B]).`, at);
    }
    if (inCall && !plain.includes(';')) {
      if (!plain.includes(', ')) return ',';
      refuse('Is this a decimal comma? Use a point for decimals here, or put a space after the comma.', at);
    }
    if (/(^|[^\d.])[1-9]\d{0,2}$/.test(before) && /^\d{3}(\D|$)/.test(after)) {
      refuse('This comma could mark thousands or decimals. Leave it out, or use a point for decimals.', at);
    }
    return '.';
  };

  const normal = plain.replace(/\[_*\]|[[\](),;]/g, (mark, at: number) => {
    if (mark === ',' || mark === ';') return comma(at);
    if (mark === '[') refuse('This [ has no ] to close it.', at);
    if (mark === ']') refuse('This ] has no [ before it.', at);
    if (mark === ')' && !open.pop()) refuse('This ) has no ( before it.', at);
    if (mark === '(') open.push({ at, isCall: /(?<![a-z])(?!(?:and|or) *$)[a-z]+\d* *$/.test(plain.slice(0, at)) });
    if (open.length > MAX_DEPTH) refuse(`Brackets can be nested ${MAX_DEPTH} deep at most.`, at);
    return mark;
  });
  if (open.length > 0) refuse('This ( has no ) to close it.', open.at(-1)!.at);
  return normal;
}
