import { Tc08Error, UsageError } from '../../src-shared/basics/errors';
import { isReport, type ExportOptions, type ExportPreview, type FormatName } from '../../src-shared/formats/export';
import { sliceBlock, type Block } from '../../src-shared/run/readings';
import type { Progress } from '../review/progress';
import { fileError, isSameFile, partialPath, publish, refuseExisting, removeIfPresent } from '../files';
import { readRecording, RecordingReader } from '../recording/reader';
import { WRITERS } from './formats/writers';
import { explainMoment, parseMoment } from './moment';
import { outlineOf, reportOf, type Report } from './report/report';
import { firstScanOf, planTable, type Table } from './table';

const PREVIEW_ROWS = 6;

interface Request {
  recording: string;
  options?: ExportOptions;
}

export interface ExportRequest extends Request {
  format: keyof typeof WRITERS;
  out: string;
  force?: boolean;
  /** The ends of the range as the user typed them, in place of `options.range`. */
  from?: string;
  to?: string;
}

export interface ExportResult {
  rows: number;
  simulated: boolean;
  /** How `from` and `to` were read, a sentence for each. */
  understood?: string[];
}

/** Exports a recording, finished or not. `onProgress` may throw to cancel; no partial file is left. */
export async function exportRecording(request: ExportRequest, onProgress: Progress): Promise<ExportResult> {
  const { recording, format, out, force, from, to } = request;
  if (isSameFile(recording, out)) throw new UsageError(`${out} is the recording itself. Choose another name.`);
  const reader = RecordingReader.open(recording);
  const partial = partialPath(out);
  try {
    if (!force) refuseExisting(out);
    const options = { ...request.options };
    if (from !== undefined || to !== undefined) {
      options.range = {
        from: from === undefined ? -Infinity : parseMoment(from, reader.info),
        to: to === undefined ? Infinity : parseMoment(to, reader.info),
      };
    }
    const rows = await WRITERS[format].write(checked(WRITERS[format].plan(reader, options, onProgress)), partial);
    onProgress(1);
    // Again, since a long export leaves time for someone else to take the name.
    if (!force) refuseExisting(out);
    publish(partial, out);
    const understood = [from, to].flatMap((text) => (text === undefined ? [] : explainMoment(text, reader.info)));
    return { rows, simulated: reader.info.simulated, ...(understood.length > 0 && { understood }) };
  } catch (error) {
    removeIfPresent(partial);
    throw fileError('write', out, error);
  } finally {
    reader.close();
  }
}

export function makeReport({ recording, options = {} }: Request, onProgress: Progress): Report {
  return readRecording(recording, (reader) => reportOf(checked(planTable(reader, 'pdf', options, onProgress))));
}

export function previewExport(
  { recording, format, options = {} }: Request & { format: FormatName },
  onProgress: Progress,
): ExportPreview {
  return readRecording(recording, (reader) => {
    if (isReport(format)) return outlineOf(checked(planTable(reader, format, options)));
    const writer = WRITERS[format];
    const whole = checked(writer.plan(reader, options, onProgress));
    // Rows at an interval come a thousand at a time, which could mean reading the whole run.
    const enough = (firstScanOf(whole) ?? 0) + (PREVIEW_ROWS + 1) * (whole.options.intervalMs ?? Infinity);
    const range = { from: whole.range.from, to: Math.min(whole.range.to, enough) };
    const table = writer.plan(reader, { ...options, range }, onProgress);
    return writer.preview({ ...table, blocks: () => firstRows(table.blocks()) });
  });
}

function checked(table: Table): Table {
  if (!table.options.range || firstScanOf(table) !== undefined) return table;
  throw new Tc08Error('no-readings', 'There is no reading in that part of the run. Choose a longer part.');
}

function* firstRows(blocks: Iterable<Block>): Generator<Block> {
  let left = PREVIEW_ROWS;
  for (const block of blocks) {
    yield sliceBlock(block, 0, left);
    left -= block.times.length;
    if (left <= 0) return;
  }
}
