import { formatDuration } from '../../../src-shared/time/duration';
import type { Desktop } from '../desktop';

/** The Events page's requests, and the log of what happened to the run. */
export function handleHealth({ station, runs, ipc, notices, log }: Desktop): void {
  ipc.handle('health.scans', (run) => runs.read(run, 'scans'));
  ipc.handle('health.gaps', ({ run, ...query }) => runs.read(run, 'gapTotals', query));
  ipc.handle('health.incidents', ({ run, ...query }) => runs.read(run, 'eventPage', query));
  ipc.handle('health.recurrences', (run) => runs.read(run, 'recurrences'));

  station.on('event', ({ event: { kind, time, end, stream, message }, recorded }) => {
    const ended = typeof end === 'number' ? ` Ended after ${formatDuration(end - time)}.` : '';
    log.info(`${kind}${stream ? ` ${stream}` : ''}: ${message}${ended}`);
    if (kind === 'clock-step' && recorded) notices.show({ id: 'clock', level: 'warning', text: message });
    if (kind === 'stop' && !recorded) notices.show({ id: 'never-started', level: 'warning', text: message });
  });
  station.on('file-opened', ({ file }) => log.info(`Recording to ${file.path}`));
  station.on('file-moved', ({ message }) => log.info(message));
  station.on('file-closed', ({ file }) => log.info(`Closed ${file.path} with ${file.scans} scans`));
}
