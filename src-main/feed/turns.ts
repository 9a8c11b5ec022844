import { setImmediate, setTimeout } from 'node:timers/promises';
import { Queue } from '../queue';

const REST_PER_WORK = 3;

/** Runs reads one at a time, and rests after each, so that they take at most a quarter of the polling thread. */
export class Turns {
  private readonly queue = new Queue();

  take<Result>(work: () => Promise<Result>): Promise<Result> {
    let spent = 0;
    const result = this.queue.add(async () => {
      await setImmediate();
      const start = performance.now();
      const started = work();
      // Only what was done on this thread counts.
      spent = performance.now() - start;
      return started;
    });
    // Capped, so that a read during which the computer slept does not silence the feed.
    void this.queue.add(() => setTimeout(Math.min(spent * REST_PER_WORK, 1000)));
    return result;
  }
}
