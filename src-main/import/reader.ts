import type { ImportOptions, ImportReport } from '../../src-shared/formats/import';
import type { Notes } from './notes';
import type { SourceFile } from './source-file';
import type { ImportTarget } from './target';

/** What it takes to work out how a file is to be read. */
export interface Study {
  options: ImportOptions;
  target: Notes;
  /** Throws when the import has been cancelled. */
  onProgress(fraction: number): void;
}

/** What the reader of a format works with. */
export interface Reading extends Study {
  file: SourceFile;
  target: ImportTarget;
}

/** What a file turned out to be. */
export type Found = Pick<ImportReport, 'format' | 'table'>;
