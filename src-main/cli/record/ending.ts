import { homedir, tmpdir } from 'node:os';
import { Tc08Error } from '../../../src-shared/basics/errors';
import { plural } from '../../../src-shared/basics/numbers';
import { UNSAVED_TOO_LONG_MS } from '../../../src-shared/run/health';
import { formatDuration, SECOND } from '../../../src-shared/time/duration';
import type { Station } from '../../station/station';
import { tell } from '../output';
import { stopSignal } from '../signals';

/** Most messages are through by then, and are not worth a word. */
const QUIET_DELIVERY_MS = SECOND;

/** Resolves when the run is over or a signal has come. A file that cannot be written is waited for a little. */
export function untilOver(station: Station, stop: AbortSignal): Promise<void> {
  let endedAt: number | undefined;
  return new Promise((over) => {
    const check = (): void => {
      const { phase, recording, clock } = station;
      if (phase === 'ended') endedAt ??= clock.monotonic();
      const isStuck = recording?.writeProblem && clock.monotonic() - (endedAt ?? Infinity) > UNSAVED_TOO_LONG_MS;
      if (stop.aborted || phase === 'idle' || isStuck) over();
    };
    station.on(['cycle', 'phase'], check);
    stop.addEventListener('abort', check);
    check();
  });
}

/** Ends the run. Readings that cannot be written go wherever there is room, and this then throws to say where. */
export async function shutDown(station: Station, stop: AbortSignal, fallback: string | undefined): Promise<void> {
  const moves = await station.shutDown({
    ending: stop.aborted ? 'signal' : 'user',
    message: stop.aborted ? `The run was ended by ${describeSignal(String(stop.reason))}.` : undefined,
    rescueFolders: [fallback ?? '.', '.', homedir(), tmpdir()],
  });
  if (moves.length > 0) throw new Tc08Error('rescued', moves.join(' '));
}

/** Goes on trying the alarms' messages, and closes the station. Throws if any has not got through. */
export async function deliverAndClose(
  station: Station,
  stop: AbortSignal,
  retryMs: number,
  out: string,
): Promise<void> {
  const { actions } = station.alarms;
  const count = (): number => actions.undelivered.reduce((sum, { changes }) => sum + changes.length, 0);
  // The system does not wait for a program that it has told to end.
  if (!stop.aborted || stop.reason === 'SIGINT') {
    const giveUp = stopSignal();
    await station.deliver(Math.min(QUIET_DELIVERY_MS, retryMs), giveUp);
    if (actions.isBusy && !giveUp.aborted) {
      tell(
        `${plural(count(), 'alarm message')} not delivered yet. Trying for up to ${formatDuration(retryMs)}; Ctrl+C gives up.`,
      );
      await station.deliver(retryMs, giveUp);
    }
  }
  await station.close();
  if (count() > 0) {
    const kept = `What is owed is kept in the recording, and "tc08 record --out ${out} --resume --allow-actions" tries again.`;
    throw new Tc08Error('undelivered', `Gave up: ${plural(count(), 'alarm message')} could not be delivered. ${kept}`);
  }
  if (actions.abandoned > 0)
    throw new Tc08Error(
      'undelivered',
      `Gave up on ${plural(actions.abandoned, 'alarm message')} after a day of trying.`,
    );
}

function describeSignal(name: string): string {
  const causes: Record<string, string> = {
    SIGINT: 'Ctrl+C',
    SIGBREAK: 'Ctrl+Break',
    SIGHUP: 'the closing of its terminal',
  };
  return `${causes[name] ?? 'the system'} (signal ${name})`;
}
