import { formatDuration } from '../../../src-shared/time/duration';
import { RecordingReader } from '../../recording/reader';
import { eventPage, eventsToShow, gapTotals } from '../../review/events';
import type { Feature } from '../desktop';

/** Says at once when a unit is lost, and keeps the log of what happened to the run. */
export const health: Feature = ({ session, runs, ipc, notices, log }) => {
  ipc.handle('health.scans', (run) =>
    runs.read(run, (source) =>
      source instanceof RecordingReader
        ? Object.fromEntries(source.info.streams.map(({ key }) => [key, source.extent(key).scans]))
        : null,
    ),
  );

  ipc.handle('health.gaps', ({ run, ...query }) => runs.read(run, (source) => gapTotals(source, query)));
  ipc.handle('health.incidents', ({ run, ...query }) => runs.read(run, (source) => eventPage(source, query)));
  ipc.handle('run.events', ({ run, range }) => runs.read(run, (source) => eventsToShow(source, range).events));

  function showLostUnits(): void {
    const lost = session.status().units.filter((unit) => unit.state === 'disconnected');
    if (lost.length === 0) return notices.clear('units');
    const who =
      lost.length > 3
        ? `${lost.length} units are`
        : `${lost.map((unit) => unit.serial).join(', ')} ${lost.length > 1 ? 'are' : 'is'}`;
    const text = `${who} disconnected. ${lost[0]!.problem} Readings go on by themselves once it is back.`;
    notices.show({ id: 'units', level: 'error', text, dismissible: false });
  }

  // A run carries on unbroken when the clock is set back. The next one must have the right time.
  let realigning = false;
  session.on('cycle', () => {
    if (realigning || session.recording || !session.timeline.isAheadOfClock) return;
    realigning = true;
    void session
      .configure(session.settings!)
      .catch((error: unknown) => log.error("Going back to the computer's clock", error))
      .finally(() => (realigning = false));
  });

  session.on('cycle', showLostUnits).on('configured', showLostUnits);
  session.on('event', ({ kind, time, end, stream, message }) => {
    const ended = typeof end === 'number' ? ` Ended after ${formatDuration(end - time)}.` : '';
    log.info(`${kind}${stream ? ` ${stream}` : ''}: ${message}${ended}`);
    if (kind === 'clock-step' && session.recording) notices.show({ id: 'clock', level: 'warning', text: message });
  });
  session.on('recording-started', ({ path }) => log.info(`Recording to ${path}`));
  session.on('recording-stopped', ({ path, scans }) => log.info(`Closed ${path} with ${scans} scans`));
  session.on('fault', (error) => notices.showError(error));
};
