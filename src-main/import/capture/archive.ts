import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { codeOf } from '../../../src-shared/basics/errors';
import { MAX_CAPTURE_MEMBERS, MEGABYTE } from '../limits';
import { quoted, tooLarge, Unreadable } from '../problems';
import type { SourceFile } from '../source-file';

const TAR_BLOCK = 512;

export function damagedCapture(cause: string): Unreadable {
  return new Unreadable('damaged', `the capture is damaged (${cause}). Copy it again, or save it again from PicoLog.`);
}

/** The tar archive that a capture is. Members are read in place, and their names never become paths. */
export class Archive {
  private readonly members = new Map<string, { start: number; size: number }>();

  constructor(private readonly file: SourceFile) {
    for (let at = 0, count = 1; at + TAR_BLOCK <= file.size; count++) {
      const header = file.read(at, TAR_BLOCK);
      if (header[0] === 0) break;
      if (count > MAX_CAPTURE_MEMBERS)
        throw new Unreadable('too-large', `it has more than the limit of ${MAX_CAPTURE_MEMBERS} parts.`);
      const field = (start: number, end: number): string => header.toString('utf8', start, end).split('\0')[0]!;
      const size = field(124, 136).trim();
      if (!/^[0-7]+$/.test(size)) throw damagedCapture('its list of parts cannot be read');
      const member = { start: at + TAR_BLOCK, size: parseInt(size, 8) };
      this.members.set(field(0, 100).replace(/^\.\//, ''), member);
      at = member.start + Math.ceil(member.size / TAR_BLOCK) * TAR_BLOCK;
    }
  }

  has(name: string): boolean {
    return this.members.has(name);
  }

  /** Hands over a member piece by piece, inflated if it is gzip. `take` may throw to stop. */
  async read(name: string, take: (piece: Buffer) => void): Promise<void> {
    const { file } = this;
    const member = this.members.get(name);
    if (!member) throw damagedCapture(`its part ${quoted(name)} is missing`);
    const end = member.start + member.size;
    if (end > file.size) throw damagedCapture(`it is cut short in ${quoted(name)}`);
    function* pieces(start: number): Generator<Buffer> {
      for (let at = start; at < end; at += MEGABYTE) yield file.read(at, Math.min(MEGABYTE, end - at));
    }
    if (!name.endsWith('.gz')) {
      for (const piece of pieces(member.start)) take(piece);
      return;
    }
    const sink = new Writable({
      write(piece: Buffer, _encoding, done): void {
        try {
          take(piece);
        } catch (error) {
          return done(error as Error);
        }
        done();
      },
    });
    try {
      const packed = Readable.from(pieces(member.start), { objectMode: false });
      await pipeline(packed, createGunzip({ chunkSize: MEGABYTE / 4 }), sink);
    } catch (error) {
      throw codeOf(error)?.startsWith('Z_') ? damagedCapture(`${quoted(name)} cannot be inflated`) : error;
    }
  }

  async json(name: string, limitBytes: number): Promise<unknown> {
    const pieces: Buffer[] = [];
    let size = 0;
    await this.read(name, (piece) => {
      if ((size += piece.length) > limitBytes) throw tooLarge(`its part ${quoted(name)}`, limitBytes);
      pieces.push(piece);
    });
    try {
      return JSON.parse(new TextDecoder().decode(Buffer.concat(pieces)));
    } catch {
      throw damagedCapture(`${quoted(name)} is not JSON`);
    }
  }
}
