import type { Block } from '../../../src-shared/run/readings';
import { inert } from '../../spreadsheet';
import { ByteWriter, collectBytes } from '../byte-writer';
import type { Format } from '../format';
import { writeLongFile } from '../new-file';
import type { Table } from '../table';

/** A table as lines of text. */
export interface TextLayout {
  header: string;
  rows(out: ByteWriter, block: Block): void;
}

export function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Any separator is quoted: a spreadsheet in another region would split there, and take the rest for a formula. */
export function textCell(text: string): string {
  return /[",;\t\r\n]/.test(text) ? quoted(inert(text)) : inert(text);
}

export function textFormat(plan: Format['plan'], layoutOf: (table: Table) => TextLayout): Format {
  /** Yields the number of rows in each block that it has written. */
  function* writeAll(table: Table, out: ByteWriter): Generator<number> {
    const layout = layoutOf(table);
    out.text(layout.header);
    for (const block of table.blocks('fleeting')) {
      layout.rows(out, block);
      yield block.times.length;
    }
    out.flush();
  }
  return {
    plan,
    write: (table, path) => writeLongFile(path, (append) => writeAll(table, new ByteWriter(append))),
    preview: (table) => ({ text: new TextDecoder().decode(collectBytes((out) => [...writeAll(table, out)])) }),
  };
}
