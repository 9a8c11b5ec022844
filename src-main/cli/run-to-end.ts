import { Tc08Error } from '../../src-shared/basics/errors';
import { moveToFirstWorking, rescueRecording } from '../runs/rescue';
import type { RunControl } from '../runs/run-control';
import type { Session } from '../session/session';
import { tell } from './output';

const PATIENCE_MS = 10_000;

/**
 * Waits until the run ends or is told to stop, and closes the session. If the file cannot be written the run moves to
 * the fallback folder; if it still cannot at the end, the readings go wherever there is room, and this throws to say where.
 */
export async function runToEnd(
  session: Session,
  control: RunControl,
  { stop, fallback }: { stop: AbortSignal; fallback: string | undefined },
): Promise<void> {
  let writableAt = performance.now();
  await new Promise<void>((end) => {
    const check = (): void => {
      const { recording } = session;
      if (stop.aborted || (!recording && !control.isWaiting)) return end();
      if (!recording?.writeProblem) writableAt = performance.now();
      else if (session.timeline.now() > (recording.endTime ?? Infinity) + PATIENCE_MS) end();
      else if (fallback && performance.now() - writableAt > PATIENCE_MS) {
        writableAt = performance.now();
        tell(moveToFirstWorking(session, [fallback]));
      }
    };
    // Deferred, because a run that goes on in a new file stops and starts within one tick.
    session.on('cycle', check).on('recording-stopped', () => queueMicrotask(check));
    stop.addEventListener('abort', check);
    check();
  });

  let rescue: string | undefined;
  await session.close(() => (rescue = rescueRecording(session, [fallback ?? '.', '.'])));
  if (rescue) throw new Tc08Error('rescued', rescue);
}
