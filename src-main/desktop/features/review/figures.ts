import { app, clipboard } from 'electron';
import { codeOf } from '../../../../src-shared/errors';
import { ALL_TIME, type TimeRange } from '../../../../src-shared/readings';
import { durationOf } from '../../../../src-shared/run';
import { runJob } from '../../../jobs/run-job';
import { RecordingReader } from '../../../recording/reader';
import type { ScanSource } from '../../../recording/scan-source';
import { cellsText, tableText } from '../../../review/clipboard-text';
import { computeStatistics } from '../../../review/statistics';
import { streamsHolding } from '../../../review/streams';
import { readTable } from '../../../review/table';
import type { Feature } from '../../desktop';

/** The most readings that each kind of work takes on this thread: about as long as starting another would take. */
const MAX_DIRECT = { statistics: 300_000, rows: 1_500_000, copy: 20_000 };

/** The file to read on another thread. Null if the work is small, or the scans are in this thread's memory. */
function fileForJob(source: ScanSource, channels: string[], spanMs: number, limit: number): string | null {
  const span = Math.min(spanMs, durationOf(source.info));
  const readings = streamsHolding(source.info, channels).reduce(
    (sum, stream) => sum + (stream.channels.length * span) / stream.intervalMs,
    0,
  );
  return readings > limit && source instanceof RecordingReader ? source.path : null;
}

function lengthOf({ from, to }: TimeRange = ALL_TIME): number {
  return to - from;
}

function decimalSeparator(): string {
  // Linux can report a locale, such as en-US@posix, that Intl refuses.
  const locale = /^[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2})?/.exec(app.getSystemLocale())?.[0] ?? 'en';
  return new Intl.NumberFormat(locale).format(0.5).includes(',') ? ',' : '.';
}

/** The statistics and the table. */
export const figures: Feature = ({ runs, ipc }) => {
  let computing: AbortController | undefined;

  ipc.handle('statistics.cancel', () => computing?.abort());
  ipc.handle('statistics.compute', async ({ run, ...query }) => {
    computing?.abort();
    const { signal } = (computing = new AbortController());
    const onProgress = (fraction: number): void => {
      if (!signal.aborted) ipc.push('statistics.progress', fraction);
    };
    try {
      return await runs.read(run, (source) => {
        const path = fileForJob(source, query.channels, lengthOf(query.range), MAX_DIRECT.statistics);
        return path ? runJob('statistics', { path, query }, { signal, onProgress }) : computeStatistics(source, query);
      });
    } catch (error) {
      if (codeOf(error) === 'cancelled') return null;
      throw error;
    }
  });
  ipc.handle('statistics.copy', (rows) => clipboard.writeText(cellsText(rows, decimalSeparator())));

  ipc.handle('table.rows', ({ run, ...query }) =>
    runs.read(run, (source) => {
      const path = fileForJob(source, query.columns, query.count * (query.coarse?.intervalMs ?? 0), MAX_DIRECT.rows);
      return path ? runJob('table-rows', { path, query }) : readTable(source, query);
    }),
  );
  ipc.handle('table.copy', async ({ run, ...wanted }) => {
    const query = { ...wanted, decimal: decimalSeparator() };
    const { text, rows } = await runs.read(run, (source) => {
      const spanMs = lengthOf(query.range) + (query.coarse?.intervalMs ?? 0);
      const path = fileForJob(source, query.channels, spanMs, MAX_DIRECT.copy);
      return path ? runJob('table-copy', { path, query }) : tableText(source, query);
    });
    await clipboard.writeText(text);
    return rows;
  });
};
