import { Tc08Error } from '../basics/errors';

/** A stretch of a formula's text. `end` is not included. */
export interface Span {
  start: number;
  end: number;
}

/** A mistake in a formula, and where it is. */
export class FormulaError extends Tc08Error {
  override name = 'FormulaError';
  readonly span: Span;

  constructor(message: string, { start, end }: Span) {
    super('bad-formula', message);
    this.span = { start, end };
  }
}
