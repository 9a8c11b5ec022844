import { readRecording } from '../recording/reader';
import type { ScanSource } from '../recording/scan-source';
import { tableText } from './clipboard-text';
import type { Progress } from './progress';
import { computeSpread, computeStatistics } from './statistics';
import { readTable } from './table';

function overFile<Query, Result>(
  work: (source: ScanSource, query: Query, onProgress: Progress) => Result,
): (request: { path: string; query: Query }, onProgress: Progress) => Result {
  return ({ path, query }, onProgress) => readRecording(path, (reader) => work(reader, query, onProgress));
}

export const reviewJobs = {
  statistics: overFile(computeStatistics),
  spread: overFile(computeSpread),
  tableRows: overFile(readTable),
  tableCopy: overFile(tableText),
};
