import { existsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { messageOf, Tc08Error } from '../../../src-shared/basics/errors';
import { partialPath, refuseExisting, removeIfPresent } from '../../files';
import { freeBytes } from '../../recording/disk-space';
import { HeldChanges } from './held-changes';
import { readRecording } from '../../recording/reader';
import { installFile, RecordingWriter, type Changes, type NewRecording } from '../../recording/writer';

const RETRY_MS = 1000;
const AS_GOOD_AS_FULL_BYTES = 200_000;

/** Writes a recording through a full disk, a pulled stick or a lost share: what cannot be written is held and tried again. */
export class DurableWriter {
  /** Why the last write failed; null when all is on disk. */
  problem: string | null = null;
  private readonly held: HeldChanges;
  private writer: RecordingWriter | undefined;
  private runId = '';
  private file = { dev: 0n, ino: 0n };
  private retryAt = -Infinity;

  constructor(
    public path: string,
    writer: RecordingWriter,
    capacity?: number,
  ) {
    this.held = new HeldChanges(capacity);
    this.adopt(writer);
  }

  /** How much of the memory for held readings is used, from 0 to 1. */
  get heldFraction(): number {
    return this.held.fullness;
  }

  add(changes: Omit<Changes, 'removeStreams'>): void {
    this.held.add(changes);
  }

  /** Writes what has been added. It never throws: a failure shows in `problem`. */
  commit(now: number): void {
    if (this.held.isEmpty || (this.problem !== null && now < this.retryAt)) return;
    this.retryAt = now + RETRY_MS;
    this.attempt((writer) => this.flush(writer));
  }

  /** Throws, and stays usable, if that would lose readings. Otherwise `problem` says whether the file was closed properly. */
  finish(): void {
    this.attempt((writer) => {
      this.flush(writer);
      writer.finish();
    });
    // A writer that is still open after a failure holds the only link to a deleted file.
    if (this.problem !== null && (this.held.hasScans || this.writer?.isOpen)) {
      throw new Tc08Error(
        'unsaved',
        `${this.problem} Some readings are not saved yet: clear the fault, or save them elsewhere.`,
      );
    }
  }

  /** Goes on in another file. Returns whether that has the earlier readings too; if not, they stay in the old one. */
  moveTo(path: string, fresh: NewRecording): boolean {
    refuseExisting(path);
    let whole = true;
    try {
      this.copyTo(path);
    } catch {
      // The old file is out of reach. If the fault is in the new place instead, creating a file there will say so.
      whole = false;
    }
    const writer = whole ? RecordingWriter.reopen(path) : RecordingWriter.create(path, fresh);
    this.writer?.close();
    this.path = path;
    this.adopt(writer);
    this.attempt((moved) => this.flush(moved));
    return whole;
  }

  private flush(writer: RecordingWriter): void {
    writer.write(this.held.changes((stream) => writer.lastTime(stream)));
    this.held.clear();
  }

  private attempt(work: (writer: RecordingWriter) => void): void {
    try {
      work(this.connected());
      this.problem = null;
    } catch (error) {
      this.problem = this.explain(error);
    }
  }

  // Writes to a deleted or moved file succeed, so the path is checked each time.
  private connected(): RecordingWriter {
    const { writer, path, file } = this;
    if (writer?.isOpen) {
      const now = statSync(path, { bigint: true, throwIfNoEntry: false });
      if (now?.dev === file.dev && now.ino === file.ino) return writer;
      if (!now) {
        // The folder may be an empty mount point, with its drive gone.
        if (statSync(dirname(path), { bigint: true }).dev !== file.dev)
          throw new Tc08Error('file', `Cannot write ${path}: its drive has gone.`);
        this.copyTo(path);
      }
      writer.close();
    }
    if (readRecording(path, (reader) => reader.id) !== this.runId) {
      throw new Tc08Error('file', `Cannot write ${path}: another recording has taken its place.`);
    }
    return this.adopt(RecordingWriter.reopen(path));
  }

  private copyTo(path: string): void {
    const partial = partialPath(path);
    try {
      if (this.writer?.isOpen) this.writer.copyTo(partial);
      else readRecording(this.path, (reader) => reader.copyTo(partial));
      if (path === this.path) this.writer?.close();
      installFile(partial, path);
    } finally {
      removeIfPresent(partial);
    }
  }

  private adopt(writer: RecordingWriter): RecordingWriter {
    const { dev, ino } = statSync(this.path, { bigint: true });
    this.file = { dev, ino };
    this.runId = writer.id;
    return (this.writer = writer);
  }

  // SQLite reports most of these alike, as an I/O error.
  private explain(error: unknown): string {
    const folder = dirname(this.path);
    const name = basename(this.path);
    if (!existsSync(folder))
      return `Cannot write ${name}: the folder ${folder} has gone. Its drive may be unplugged, or the network down.`;
    if ((freeBytes(folder) ?? Infinity) < AS_GOOD_AS_FULL_BYTES) return `Cannot write ${name}: the disk is full.`;
    return messageOf(error);
  }
}
