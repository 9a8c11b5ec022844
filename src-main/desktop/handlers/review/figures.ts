import { app, clipboard } from 'electron';
import { codeOf } from '../../../../src-shared/basics/errors';
import type { Calculation } from '../../../../src-shared/ipc/review';
import { ALL_TIME, type TimeRange } from '../../../../src-shared/run/readings';
import { durationOf } from '../../../../src-shared/run/model';
import { runJob, type JobOptions } from '../../../jobs/run-job';
import { RecordingReader } from '../../../recording/reader';
import type { ScanSource } from '../../../recording/scan-source';
import { cellsText, tableText } from '../../../review/clipboard-text';
import { computeSpread, computeStatistics } from '../../../review/statistics';
import { streamsHolding } from '../../../review/streams';
import { readTable } from '../../../review/table';
import type { Feature } from '../../desktop';

/** Work stays on this thread for about as long as starting another would take. */
const LONGEST_HERE_MS = 60;

/** Work that reads every scan is not even tried here on more readings than this. */
const MOST_READINGS_HERE = { spread: 1_000_000, copy: 20_000 };

class TooLong extends Error {}

function readingsIn({ info }: ScanSource, channels: string[], spanMs: number): number {
  const span = Math.min(spanMs, durationOf(info));
  return streamsHolding(info, channels).reduce(
    (sum, stream) => sum + (stream.channels.length * span) / stream.intervalMs,
    0,
  );
}

/** Does the work here if it is brief, or if the scans are in this thread's memory. Otherwise it is a job. */
function hereOrAsJob<Result>(
  source: ScanSource,
  here: (onProgress?: () => void) => Result,
  asJob: (path: string) => Promise<Result>,
  mayBeBrief: boolean = true,
): Result | Promise<Result> {
  if (!(source instanceof RecordingReader)) return here();
  const deadline = performance.now() + LONGEST_HERE_MS;
  try {
    if (mayBeBrief)
      return here(() => {
        if (performance.now() > deadline) throw new TooLong();
      });
  } catch (error) {
    if (!(error instanceof TooLong)) throw error;
  }
  return asJob(source.path);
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
  const running = new Map<Calculation, AbortController>();

  async function calculate<Result>(
    of: Calculation,
    work: (options: JobOptions) => Result | Promise<Result>,
  ): Promise<Result | 'cancelled'> {
    running.get(of)?.abort();
    const controller = new AbortController();
    const { signal } = controller;
    running.set(of, controller);
    const onProgress = (fraction: number): void => {
      if (!signal.aborted) ipc.push('statistics.progress', { of, fraction });
    };
    try {
      return await work({ signal, onProgress });
    } catch (error) {
      if (codeOf(error) === 'cancelled') return 'cancelled';
      throw error;
    }
  }

  ipc.handle('statistics.cancel', (of) => running.get(of)?.abort());
  ipc.handle('statistics.compute', ({ run, ...query }) =>
    calculate('statistics.compute', (options) =>
      runs.read(run, (source) =>
        hereOrAsJob(
          source,
          (onProgress) => computeStatistics(source, query, onProgress),
          (path) => runJob('statistics', { path, query }, options),
        ),
      ),
    ),
  );
  ipc.handle('statistics.spread', ({ run, ...query }) =>
    calculate('statistics.spread', (options) =>
      runs.read(run, (source) =>
        hereOrAsJob(
          source,
          (onProgress) => computeSpread(source, query, onProgress),
          (path) => runJob('spread', { path, query }, options),
          readingsIn(source, query.channels, lengthOf(query.range)) <= MOST_READINGS_HERE.spread,
        ),
      ),
    ),
  );
  ipc.handle('statistics.copy', (rows) => clipboard.writeText(cellsText(rows, decimalSeparator())));

  ipc.handle('table.rows', ({ run, ...query }) =>
    runs.read(run, (source) =>
      hereOrAsJob(
        source,
        (onProgress) => readTable(source, query, onProgress),
        (path) => runJob('table-rows', { path, query }),
      ),
    ),
  );
  ipc.handle('table.copy', async ({ run, ...wanted }) => {
    const query = { ...wanted, decimal: decimalSeparator() };
    const spanMs = lengthOf(query.range) + (query.coarse?.intervalMs ?? 0);
    const { text, rows } = await runs.read(run, (source) =>
      hereOrAsJob(
        source,
        () => tableText(source, query),
        (path) => runJob('table-copy', { path, query }),
        readingsIn(source, query.channels, spanMs) <= MOST_READINGS_HERE.copy,
      ),
    );
    await clipboard.writeText(text);
    return rows;
  });
};
