import { setImmediate, setTimeout } from 'node:timers/promises';

const REST_PER_WORK = 3;

/** Runs short reads one at a time, and rests after each, so that they take at most a quarter of the acquiring thread. */
export class Turns {
  private queue: Promise<unknown> = Promise.resolve();

  take<Result>(work: () => Result): Promise<Result> {
    let spent = 0;
    const result = this.queue
      .then(() => setImmediate())
      .then(() => {
        const start = performance.now();
        try {
          return work();
        } finally {
          spent = performance.now() - start;
        }
      });
    // Capped, so that a read during which the computer slept does not silence the feed.
    this.queue = Promise.allSettled([result]).then(() => setTimeout(Math.min(spent * REST_PER_WORK, 1000)));
    return result;
  }
}
