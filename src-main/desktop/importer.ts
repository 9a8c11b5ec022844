import { basename, join, parse } from 'node:path';
import { codeOf, messageOf } from '../../src-shared/basics/errors';
import type { ImportOptions, ImportReport } from '../../src-shared/formats/import';
import type { ImportDialog } from '../../src-shared/ipc/open';
import { plural } from '../../src-shared/basics/numbers';
import { findUnusedPath, makeFolder } from '../files';
import { runJob } from '../jobs/run-job';
import { Queue } from '../queue';
import type { Desktop } from './desktop';

const PERCENT_STEP = 5;
const MAX_STEM_LENGTH = 70;

/** Imports files into the folder for recordings, one at a time, and asks the user what a file leaves open. */
export class Importer {
  private readonly queue = new Queue();
  private waiting = 0;
  /** Cancels the import that is running, and those that wait for it. */
  private cancel = new AbortController();
  private readonly dialogs: { shown: ImportDialog; answer(options: ImportOptions | null): void }[] = [];
  private lastId = 0;

  constructor(private readonly desktop: Desktop) {
    const { ipc, beforeExit } = desktop;
    ipc.handle('import.dialog', () => this.dialogs[0]?.shown ?? null);
    ipc.handle('import.answer', ({ id, options }) => {
      if (this.dialogs[0]?.shown.id !== id) return;
      this.dialogs.shift()!.answer(options);
      ipc.push('import.dialog', this.dialogs[0]?.shown ?? null);
    });
    beforeExit.push(() => {
      this.cancelAll();
      for (const { answer } of this.dialogs.splice(0)) answer(null);
      return this.queue.idle();
    });
  }

  add(source: string, options: ImportOptions = {}): void {
    const { notices, log } = this.desktop;
    const { signal } = this.cancel;
    this.waiting++;
    void this.queue.add(async () => {
      this.waiting--;
      notices.clear(`import failed ${source}`);
      try {
        if (!signal.aborted) await this.import(source, options, signal);
      } catch (error) {
        if (codeOf(error) === 'cancelled') return;
        log.error('Import', error);
        notices.show({ id: `import failed ${source}`, level: 'error', text: messageOf(error) });
      } finally {
        notices.clear('importing');
      }
    });
  }

  private cancelAll(): void {
    this.cancel.abort();
    this.cancel = new AbortController();
  }

  private async import(source: string, options: ImportOptions, signal: AbortSignal): Promise<void> {
    const { runs, notices } = this.desktop;
    const file = basename(source);
    const onProgress = (fraction: number): void => {
      const percent = PERCENT_STEP * Math.floor((fraction * 100) / PERCENT_STEP);
      notices.show({
        id: 'importing',
        level: 'info',
        text: `Importing ${file}… ${percent} %${this.waiting > 0 ? ` (${plural(this.waiting, 'more file')} to come)` : ''}`,
        actions: [{ label: 'Cancel', run: () => this.cancelAll() }],
        dismissible: false,
      });
    };
    onProgress(0);
    const out = await this.freePath(source);
    const outcome = await runJob('import', { ...options, source, out }, { signal, onProgress });
    if ('report' in outcome) {
      await runs.open(out);
      return this.announce(source, basename(out), outcome.report, options);
    }
    const answer = signal.aborted ? null : await this.ask({ id: ++this.lastId, file, question: outcome.question });
    if (answer) await this.import(source, { ...options, ...answer }, signal);
  }

  private async freePath(source: string): Promise<string> {
    const folder = this.desktop.folder.get();
    await makeFolder(folder);
    return findUnusedPath(join(folder, `${parse(source).name.slice(0, MAX_STEM_LENGTH)}.tc08`));
  }

  private announce(source: string, recording: string, report: ImportReport, options: ImportOptions): void {
    const { notices } = this.desktop;
    const file = basename(source);
    const [first, ...more] = report.notes;
    // A warning stays until it is dismissed; other news gives way to the next.
    const id = first?.warning ? `imported ${source}` : 'imported';
    const showDetails = async (): Promise<void> => {
      const changed = await this.ask({ id: ++this.lastId, file, recording, report, options });
      if (!changed) return;
      notices.clear(id);
      this.add(source, { ...options, ...changed });
    };
    notices.clear(id);
    notices.show({
      id,
      level: first?.warning ? 'warning' : 'info',
      text: [
        `Imported ${file} as ${recording}.`,
        first?.text,
        more.length > 0 && `Details has ${plural(more.length, 'more note')}.`,
      ]
        .filter(Boolean)
        .join(' '),
      actions: first ? [{ label: 'Details…', run: showDetails }] : [],
    });
  }

  private ask(shown: ImportDialog): Promise<ImportOptions | null> {
    return new Promise((answer) => {
      this.dialogs.push({ shown, answer });
      this.desktop.ipc.push('import.dialog', this.dialogs[0]!.shown);
    });
  }
}
