import { formatDuration, formatElapsed } from '../../src-shared/time/duration';
import { messageOf } from '../../src-shared/basics/errors';
import { spaceWarning, writeWarning } from '../../src-shared/run/health';
import type { Readout } from '../../src-shared/run/live';
import { formatFixed, plural } from '../../src-shared/basics/numbers';
import { shownChannels, type RunEvent } from '../../src-shared/run/model';
import { localTimeZone, ZoneOffsets } from '../../src-shared/time/time-zone';
import { conversionFor, convert } from '../../src-shared/thermocouples/temperature-units';
import type { RunControl } from '../runs/run-control';
import type { Session } from '../session/session';
import { showStatusLine, tell } from './output';

const LOG_STATUS_EVERY_MS = 600_000;
const REPEAT_WARNING_EVERY_MS = 60_000;
const REDRAW_EVERY_MS = 250;
const STATE_WORDS: Record<Readout['state'], string> = {
  ok: '',
  waiting: '…',
  missing: 'no reading',
  'over-range': 'over-range',
  disconnected: 'disconnected',
};

function statusLine(session: Session): string {
  const { now, recording, readouts } = session.status();
  const { temperatureUnit } = session.settings!;
  const values = shownChannels(session.streams).map((channel) => {
    const { state, value } = readouts[channel.key]!;
    const conversion = conversionFor(channel, temperatureUnit);
    return `${channel.name} ${value === null ? STATE_WORDS[state] : `${formatFixed(convert(value, conversion), 2)} ${conversion.unit}`}`;
  });
  if (!recording) return ['Waiting', ...values].join(' | ');
  const left = recording.endTime === null ? '' : `, ${formatElapsed(Math.max(0, recording.endTime - now))} left`;
  const progress = `${formatElapsed(Math.max(0, now - (recording.first ?? now)))}${left}, ${plural(recording.scans, 'scan')}`;
  return [`${recording.writeProblem ? 'NOT SAVED ' : ''}${progress}`, ...values].join(' | ');
}

function describeEvent({ kind, time, end, stream, message, data }: RunEvent): string {
  if (kind !== 'gap') return message;
  if (typeof end !== 'number') return `Warning: ${stream} is disconnected. ${message} Waiting for it.`;
  const length = formatDuration(end - time);
  return data?.cause === 'disconnected'
    ? `${stream} is back, after a gap of ${length}.`
    : `Warning: ${stream} has a gap of ${length}. ${message}`;
}

/** Tells what `tc08 record` is doing: a live status line on a terminal, and plain log lines anywhere. */
export function report(session: Session, control: RunControl): void {
  const zone = new ZoneOffsets(localTimeZone());
  const log = (text: string): void => tell(`${zone.local(Date.now())} ${text}`);
  const lastTold = new Map<string, number>();
  const isDue = (topic: string, everyMs: number): boolean => {
    if (performance.now() - (lastTold.get(topic) ?? -Infinity) < everyMs) return false;
    return Boolean(lastTold.set(topic, performance.now()));
  };
  lastTold.set('status', performance.now());

  session.on('event', (event) => log(describeEvent(event)));
  session.on('fault', (error) => isDue('fault', REPEAT_WARNING_EVERY_MS) && log(`Warning: ${messageOf(error)}`));
  control.on(
    'problem',
    (error) => isDue('control', REPEAT_WARNING_EVERY_MS) && log(`Warning: ${messageOf(error)} It will be tried again.`),
  );
  control.on('waiting', () => control.isWaiting && log('Waiting for the start time or condition.'));
  session.on('recording-started', ({ path }) => {
    const { converter, units, intervalMs } = session.settings!;
    log(
      `Recording ${converter === 'simulated' ? 'SIMULATED ' : ''}${Object.keys(units).join(', ')} every ${formatDuration(intervalMs)} to ${path}.`,
    );
  });
  session.on('recording-stopped', ({ path, scans, writeProblem }) => {
    showStatusLine('');
    log(`Recorded ${plural(scans, 'scan')} to ${path}.`);
    if (writeProblem)
      log(
        `Warning: ${writeProblem} Every reading is saved, but the file could not be closed: keep its -wal file with it.`,
      );
  });

  session.on('cycle', () => {
    const { recording } = session;
    const unwritten = recording && writeWarning(recording);
    if (unwritten && isDue('write', REPEAT_WARNING_EVERY_MS)) log(`WARNING: ${unwritten}`);
    if (!unwritten && lastTold.delete('write'))
      log('The recording can be written again. The readings that were held are saved.');
    const space = recording && spaceWarning(recording, session.timeline.now());
    if (space && isDue('space', LOG_STATUS_EVERY_MS)) log(`Warning: ${space}`);

    if (!recording && !control.isWaiting) return;
    if (!process.stderr.isTTY) {
      if (isDue('status', LOG_STATUS_EVERY_MS)) log(statusLine(session));
    } else if (isDue('status', REDRAW_EVERY_MS)) showStatusLine(statusLine(session));
  });
}
