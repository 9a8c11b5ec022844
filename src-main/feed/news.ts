import { setMaxListeners } from 'node:events';
import type { Session, SessionEvents } from '../session/session';

/** Listens to the session until the signal aborts. */
export function listen<Name extends keyof SessionEvents>(
  session: Session,
  signal: AbortSignal,
  name: Name,
  listener: (...args: SessionEvents[Name]) => void,
): void {
  setMaxListeners(0, signal);
  session.on(name, listener as never);
  signal.addEventListener('abort', () => session.off(name, listener as never));
}

/** Tells waiting readers that there may be more to read. They do their reading later, never inside a session's event. */
export class News {
  /** Goes up with each piece of news. */
  edition = 0;
  private readonly waiting = new Set<() => void>();

  constructor(session: Session, signal: AbortSignal) {
    let eventUnwritten = false;
    listen(session, signal, 'event', () => {
      eventUnwritten = true;
      this.announce();
    });
    listen(session, signal, 'cycle', (batches) => {
      // An event is in the file by the end of the next cycle.
      if (batches.length > 0 || eventUnwritten) setImmediate(() => this.announce());
      eventUnwritten = false;
    });
    for (const change of ['configured', 'recording-started', 'recording-moved', 'recording-stopped'] as const)
      listen(session, signal, change, () => this.announce());
  }

  announce(): void {
    this.edition++;
    for (const wake of this.waiting) wake();
  }

  /** Resolves when there is news later than `edition`, when `ms` have passed or when the signal aborts. */
  after(edition: number, ms: number, signal: AbortSignal): Promise<void> {
    if (this.edition !== edition || signal.aborted) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.waiting.delete(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, ms);
      this.waiting.add(wake);
      signal.addEventListener('abort', wake);
    });
  }
}
