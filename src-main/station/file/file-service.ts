import type { RunEvent } from '../../../src-shared/run/model';
import { annotateWhenFree } from '../../recording/annotate';
import { RecordingWriter } from '../../recording/writer';
import { FileWriter } from './file-writer';
import { readInterrupted } from './interrupted';

/** All that a station does on a disk. A thread holds one of these, and so writes one recording at most. */
export class FileService extends FileWriter {
  readonly readInterrupted = readInterrupted;
  readonly annotate = annotateWhenFree;

  /** Shows that the thread is not stuck. */
  answer(): void {}

  /** Finishes a run that was interrupted, and will not go on. */
  conclude(path: string, changes: { events: RunEvent[]; state: unknown }): void {
    const writer = RecordingWriter.reopen(path);
    writer.write(changes);
    writer.finish();
  }
}
