import { Thread, type Remote } from '../../thread';
import type { RUN_FILES } from './files';

const PATIENCE_MS = 4000;
const IDLE_MS = 30_000;

/** Asks a drive one thing at a time, on a thread that lives only while it is in use, and knows when it has stopped answering. */
export class Drive {
  private readonly thread = new Thread<typeof RUN_FILES>('runs-thread.js');
  private askedAt = Infinity;
  private idle: NodeJS.Timeout | undefined;

  readonly call: Remote<typeof RUN_FILES>['call'] = async (name, ...args) => {
    clearTimeout(this.idle);
    this.askedAt = performance.now();
    try {
      return await this.thread.call(name, ...args);
    } finally {
      this.askedAt = Infinity;
      this.idle = setTimeout(() => this.thread.end(), IDLE_MS).unref();
    }
  };

  get hangs(): boolean {
    return performance.now() - this.askedAt > PATIENCE_MS;
  }

  end(): void {
    this.thread.end();
  }
}
