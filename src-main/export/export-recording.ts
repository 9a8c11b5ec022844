import { closeSync, openSync } from 'node:fs';
import { extname } from 'node:path';
import { UsageError } from '../../src-shared/errors';
import { fileError, isSameFile, partialPath, publish, refuseExisting, removeIfPresent } from '../files';
import { readRecording } from '../recording/reader';
import { ByteWriter } from './byte-writer';
import { writeCsv } from './csv';

export interface ExportRequest {
  recording: string;
  out: string;
  force?: boolean;
}

export interface ExportResult {
  rows: number;
  simulated: boolean;
}

/** Exports a recording, finished or not. `onProgress` may throw to cancel; no partial file is left. */
export function exportRecording(
  { recording, out, force }: ExportRequest,
  onProgress: (fraction: number) => void,
): ExportResult {
  if (extname(out).toLowerCase() !== '.csv')
    throw new UsageError(`Cannot tell the format of ${out}. End its name in .csv.`);
  return readRecording(recording, (reader) => {
    if (isSameFile(recording, out)) throw new UsageError(`${out} is the recording itself. Choose another name.`);
    if (!force) refuseExisting(out);
    const partial = partialPath(out);
    try {
      const descriptor = openSync(partial, 'wx');
      let rows: number;
      try {
        const writer = new ByteWriter(descriptor);
        rows = writeCsv(reader, writer, onProgress);
        writer.flush();
      } finally {
        closeSync(descriptor);
      }
      publish(partial, out);
      return { rows, simulated: reader.info.simulated };
    } catch (error) {
      removeIfPresent(partial);
      throw fileError('write', out, error);
    }
  });
}
