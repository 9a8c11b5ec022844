// Writes to stderr for a command that must not wait for it: Ctrl+S, or a click in a Windows console, stops a terminal.
import { writeSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { isatty, WriteStream } from 'node:tty';
import { codeOf } from '../../src-shared/basics/errors';
import { serve } from '../thread';

const STDERR = 2;
const FULL_PIPE_RETRY_MS = 50;

// A Windows console needs the stream for accents and for the status line.
const terminal = isatty(STDERR) ? new WriteStream(STDERR).on('error', () => undefined) : undefined;

async function write(text: string): Promise<void> {
  if (terminal) return new Promise((resolve) => terminal.write(text, () => resolve()));
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(STDERR, rest));
    } catch (error) {
      // A closed pipe must not end a recording, and there is nowhere left to report it.
      if (codeOf(error) !== 'EAGAIN') return;
      await delay(FULL_PIPE_RETRY_MS);
    }
  }
}

const service = { write };
export type TerminalService = typeof service;
serve(service);
