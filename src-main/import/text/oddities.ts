import { plural } from '../../../src-shared/basics/numbers';
import type { Notes } from '../notes';
import { quoted } from '../problems';
import type { Rows } from './rows';

/** Counts one kind of thing that could not be used, and remembers the first. */
export class Oddity {
  count = 0;
  first = '';

  /** `fate` completes "3 rows …". */
  constructor(
    private readonly noun: string,
    private readonly fate: string,
  ) {}

  /** Shows the cell, or else the whole row. */
  add(rows: Rows, cell?: number): void {
    if (this.count++ > 0) return;
    const text = cell === undefined ? rows.texts().filter(Boolean).join(' ') : rows.text(cell);
    this.first = `line ${rows.line}: ${quoted(text)}`;
  }

  report(notes: Notes): void {
    if (this.count === 0) return;
    notes.warn(`${plural(this.count, this.noun)} ${this.fate} (${this.count > 1 ? 'first on ' : ''}${this.first}).`);
  }
}
