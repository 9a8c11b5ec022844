import type { ImportNote } from '../../src-shared/formats/import';

/** What an import skipped or assumed. Rows may be read more than once, so a note that is repeated is kept once. */
export class Notes {
  private readonly notes = new Map<string, ImportNote>();

  note(text: string, option?: ImportNote['option']): void {
    this.notes.set(text, { text, warning: false, option });
  }

  warn(text: string, option?: ImportNote['option']): void {
    this.notes.set(text, { text, warning: true, option });
  }

  /** Warnings first. */
  listNotes(): ImportNote[] {
    return [...this.notes.values()].sort((a, b) => Number(b.warning) - Number(a.warning));
  }
}
