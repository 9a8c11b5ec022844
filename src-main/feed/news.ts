import type { Station } from '../station/station';

/** Tells waiting readers that there may be more to read. They do their reading later, never inside a station's event. */
export class News {
  /** Goes up with each piece of news. */
  edition = 0;
  private readonly waiting = new Set<() => void>();

  constructor(station: Station, signal: AbortSignal) {
    // A run's scans are news once they are on disk, and the monitor's as they come.
    station.on(
      ['saved', 'event', 'configured', 'file-opened', 'file-moved', 'file-closed'],
      () => this.announce(),
      signal,
    );
    station.on('cycle', ({ batches }) => batches.length > 0 && setImmediate(() => this.announce()), signal);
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
