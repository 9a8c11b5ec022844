import { codeOf, messageOf, Tc08Error, UsageError } from '../../src-shared/basics/errors';
import type { ImportOptions, ImportOutcome } from '../../src-shared/formats/import';
import { fileError, isSameFile, refuseExisting } from '../files';
import { readCapture } from './capture/read-capture';
import { isTimeZone } from './local-time';
import { readPlw } from './plw';
import { Ambiguous, Unreadable } from './problems';
import type { Reader } from './reader';
import { SourceFile } from './source-file';
import { ImportTarget } from './target';
import { readTable } from './text/read-table';

export interface ImportRequest extends ImportOptions {
  source: string;
  out: string;
  force?: boolean;
}

const OTHER_FORMATS: [signature: string, cause: string][] = [
  ['SQLite format 3', 'it is a database. A .tc08 recording needs no import: open it as it is'],
  ['PK\x03\x04', 'it is an Excel workbook or a zip archive. Save the sheet as CSV, or unpack the archive'],
  ['\xD0\xCF\x11\xE0', 'it is an Excel workbook or another Office file. Save the sheet as CSV'],
  ['\x1F\x8B', 'it is compressed with gzip. Unpack it first'],
  ['\x89HDF', 'it is an HDF5 file. Export the run as CSV instead'],
];

function readerFor(file: SourceFile): Reader {
  if (file.size === 0) throw new Unreadable('empty', 'the file is empty. Save or export the run again.');
  const head = file.read(0, 512).toString('latin1');
  if (head.startsWith('ustar', 257) && head.includes('\0')) return readCapture;
  // A text file's title can have the word in the same place, but no header length before it.
  if (head.startsWith('PicoLog', 2) && head.charCodeAt(1) < 9) return readPlw;
  const other = OTHER_FORMATS.find(([signature]) => head.startsWith(signature));
  if (other) throw new Unreadable('unknown-format', `${other[1]}.`);
  return readTable;
}

/** Makes a recording of a file, told by its content. `onProgress` may throw to cancel; no partial file is left. */
export async function importFile(
  { source, out, force = false, ...options }: ImportRequest,
  onProgress: (fraction: number) => void = () => undefined,
): Promise<ImportOutcome> {
  if (options.timeZone !== undefined && !isTimeZone(options.timeZone))
    throw new UsageError(`"${options.timeZone}" is not a time zone. Name one like Europe/Berlin or UTC.`);
  const target = new ImportTarget(out);
  let file: SourceFile | undefined;
  try {
    file = new SourceFile(source);
    if (isSameFile(source, out)) throw new UsageError(`${out} is the file to import. Choose another name.`);
    if (!force) refuseExisting(out);
    const format = await readerFor(file)({ file, options, target, onProgress });
    onProgress(1);
    return { report: target.finish(format, force) };
  } catch (error) {
    if (error instanceof Ambiguous) return { question: error.question };
    if (error instanceof Unreadable) throw new Tc08Error(error.code, `Cannot import ${source}: ${error.message}`);
    if (codeOf(error) === 'file')
      throw new Tc08Error(
        'file',
        messageOf(error).replace(target.partial, () => out),
      );
    throw fileError('write', out, error);
  } finally {
    file?.close();
    target.discard();
  }
}
