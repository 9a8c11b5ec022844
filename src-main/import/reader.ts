import type { ImportOptions } from '../../src-shared/formats/import';
import type { SourceFile } from './source-file';
import type { ImportTarget } from './target';

/** What the reader of a format works with. */
export interface Reading {
  file: SourceFile;
  options: ImportOptions;
  target: ImportTarget;
  /** Throws when the import has been cancelled. */
  onProgress(fraction: number): void;
}

/** Fills the target, and returns the name of the format. */
export type Reader = (reading: Reading) => string | Promise<string>;
