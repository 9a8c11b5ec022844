import { plural } from '../../src-shared/basics/numbers';
import { Thread } from '../thread';
import type { TerminalService } from './terminal-thread';

const MOST_WAITING = 1000;

/** Writes to stderr from another thread. While the terminal takes nothing, the latest messages wait in bounded memory. */
export class BackgroundTerminal {
  private readonly thread = new Thread<TerminalService>('terminal-thread.js');
  private waiting: string[] = [];
  private leftOut = 0;
  private lastIsFleeting = false;
  private writing: Promise<void> | undefined;

  /** A fleeting text, such as the status line, gives way to the next one if it has not been written by then. */
  write(text: string, fleeting: boolean): void {
    if (fleeting && this.lastIsFleeting) this.waiting.pop();
    this.lastIsFleeting = fleeting;
    if (this.waiting.push(text) > MOST_WAITING && this.waiting.shift()!.endsWith('\n')) this.leftOut++;
    this.writing ??= this.drain();
  }

  async close(): Promise<void> {
    await this.writing;
    this.thread.end();
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      const note =
        this.leftOut > 0 ? `\n(${plural(this.leftOut, 'message')} left out while the terminal was stopped.)\n` : '';
      const text = note + this.waiting.splice(0).join('');
      this.leftOut = 0;
      // If this fails there is nowhere left to say so.
      await Promise.allSettled([this.thread.call('write', text)]);
    }
    this.writing = undefined;
  }
}
