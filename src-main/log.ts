import { appendFileSync, existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, Tc08Error } from '../src-shared/basics/errors';

const OLD_FILES = 4;

/** A text log that keeps its last few megabytes. */
export class Log {
  readonly path: string;

  constructor(
    private readonly folder: string,
    private readonly maxBytes: number = 1_000_000,
  ) {
    this.path = join(folder, 'tc08.log');
  }

  info(text: string): void {
    const line = `${new Date().toISOString()} ${text.replaceAll('\n', '\n    ')}\n`;
    try {
      mkdirSync(this.folder, { recursive: true });
      if ((statSync(this.path, { throwIfNoEntry: false })?.size ?? 0) >= this.maxBytes) this.rotate();
      appendFileSync(this.path, line);
    } catch (error) {
      // A full disk must not turn a message into a second failure.
      console.error(`${line}(not logged: ${messageOf(error)})`);
    }
  }

  /** The stack goes in only where the error is not one that we foresaw. */
  error(context: string, error: unknown): void {
    const stack = error instanceof Error && !(error instanceof Tc08Error) ? error.stack : undefined;
    this.info(`${context}: ${stack ?? messageOf(error)}`);
  }

  private rotate(): void {
    const name = (age: number): string => (age === 0 ? this.path : join(this.folder, `tc08.${age}.log`));
    for (let age = OLD_FILES - 1; age >= 0; age--) if (existsSync(name(age))) renameSync(name(age), name(age + 1));
  }
}
