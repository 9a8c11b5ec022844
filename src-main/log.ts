import { appendFile, mkdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, Tc08Error } from '../src-shared/basics/errors';
import { isThere, renameWhenFree } from './files';
import { Queue } from './queue';

const OLD_FILES = 4;
const MOST_WAITING = 10_000;

/** A text log that keeps its last few megabytes. It is written in the background. */
export class Log {
  readonly path: string;
  private readonly queue = new Queue();
  private waiting = 0;

  constructor(
    private readonly folder: string,
    private readonly maxBytes: number = 1_000_000,
  ) {
    this.path = join(folder, 'tc08.log');
  }

  info(text: string): void {
    const line = `${new Date().toISOString()} ${text.replaceAll('\n', '\n    ')}\n`;
    if (this.waiting === MOST_WAITING) return;
    this.waiting++;
    void this.queue.add(() => this.append(line));
  }

  /** The stack goes in only where the error is not one that we foresaw. */
  error(context: string, error: unknown): void {
    const stack = error instanceof Error && !(error instanceof Tc08Error) ? error.stack : undefined;
    this.info(`${context}: ${stack ?? messageOf(error)}`);
  }

  settled(): Promise<void> {
    return this.queue.idle();
  }

  private async append(line: string): Promise<void> {
    try {
      await mkdir(this.folder, { recursive: true });
      if ((await isThere(this.path)) && (await stat(this.path)).size >= this.maxBytes) await this.rotate();
      await appendFile(this.path, line);
    } catch (error) {
      // A full disk must not turn a message into a second failure.
      console.error(`${line}(not logged: ${messageOf(error)})`);
    }
    this.waiting--;
  }

  private async rotate(): Promise<void> {
    const name = (age: number): string => (age === 0 ? this.path : join(this.folder, `tc08.${age}.log`));
    for (let age = OLD_FILES - 1; age >= 0; age--)
      if (await isThere(name(age))) await renameWhenFree(name(age), name(age + 1));
  }
}
