import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { fileError } from '../files';
import { Unreadable } from './problems';

/** A file that is only ever read, as long as it was when it was opened. */
export class SourceFile {
  readonly size: number;
  private readonly descriptor: number;

  constructor(readonly path: string) {
    try {
      const stats = statSync(path);
      if (!stats.isFile())
        throw new Unreadable('unknown-format', `it is ${stats.isDirectory() ? 'a folder' : 'not a regular file'}.`);
      this.size = stats.size;
      this.descriptor = openSync(path, 'r');
    } catch (error) {
      throw fileError('read', path, error);
    }
  }

  /** Fewer bytes than asked for only at the end of the file. */
  read(position: number, length: number): Buffer {
    return this.readInto(Buffer.allocUnsafe(length), position);
  }

  /** Returns the part of `room` that was filled. */
  readInto(room: Buffer, position: number): Buffer {
    const bytes = room.subarray(0, Math.max(0, this.size - position));
    let filled = 0;
    try {
      while (filled < bytes.length) {
        const count = readSync(this.descriptor, bytes, filled, bytes.length - filled, position + filled);
        if (count === 0) throw new Unreadable('damaged', 'it changed while it was being read. Try again.');
        filled += count;
      }
    } catch (error) {
      throw fileError('read', this.path, error);
    }
    return bytes;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** UTF-8 where it is valid, otherwise Windows-1252. */
export function decodeText(bytes: Buffer): string {
  // Without `stream`, some versions of Node decode Windows-1252 as Latin-1.
  return isUtf8(bytes) ? bytes.toString() : new TextDecoder('windows-1252').decode(bytes, { stream: true });
}
