import { basename, join, parse } from 'node:path';
import * as z from 'zod';
import { codeOf, messageOf } from '../../src-shared/basics/errors';
import type { ImportOptions, ImportReport, TableSummary } from '../../src-shared/formats/import';
import { importOptions, type ImportDialog, type TableReview } from '../../src-shared/ipc/open';
import { plural } from '../../src-shared/basics/numbers';
import { findUnusedPath, makeFolder } from '../files';
import { runJob } from '../jobs/run-job';
import { Queue } from '../queue';
import type { Desktop } from './desktop';
import type { Preference } from './preferences';

const PERCENT_STEP = 5;
const MAX_STEM_LENGTH = 70;
const REMEMBERED_LAYOUTS = 50;

const layoutsSchema = z.array(z.object({ layout: z.string(), options: importOptions }));

/** When the user is shown a table before it is imported. */
type Review = 'if-unfamiliar' | 'always' | 'never';

interface Order {
  options?: ImportOptions;
  review?: Review;
  /** Whether the new recording gets a tab. */
  opens?: boolean;
}

/** Imports files into the folder for recordings, one at a time, and asks the user what a file leaves open. */
export class Importer {
  private readonly queue = new Queue();
  private waiting = 0;
  /** Cancels the import that is running, and those that wait for it. */
  private cancel = new AbortController();
  private readonly dialogs: { shown: ImportDialog; source: string; answer(options: ImportOptions | null): void }[] = [];
  private lastId = 0;
  /** The files that have been found to be tables, and so can be read in other ways. */
  private readonly tables = new Set<string>();
  private studying: AbortController | undefined;
  /** The latest first. */
  private readonly layouts: Preference<z.infer<typeof layoutsSchema>>;

  constructor(private readonly desktop: Desktop) {
    const { ipc, beforeExit, preferences } = desktop;
    this.layouts = preferences.entry('importLayouts', layoutsSchema, []);
    ipc.handle('import.study', ({ id, options }) => this.studyAgain(id, options));
    ipc.handle('import.dialog', () => this.dialogs[0]?.shown ?? null);
    ipc.handle('import.answer', ({ id, options }) => {
      if (this.dialogs[0]?.shown.id !== id) return;
      this.dialogs.shift()!.answer(options);
      ipc.push('import.dialog', this.dialogs[0]?.shown ?? null);
    });
    beforeExit.push(() => {
      this.cancelAll();
      this.studying?.abort();
      for (const { answer } of this.dialogs.splice(0)) answer(null);
      return this.queue.idle();
    });
  }

  /** Resolves with the new recording, or with null if the import was cancelled or has shown its failure. */
  add(source: string, { options = {}, review = 'if-unfamiliar', opens = true }: Order = {}): Promise<string | null> {
    const { notices, log, runs } = this.desktop;
    const { signal } = this.cancel;
    this.waiting++;
    return this.queue.add(async () => {
      this.waiting--;
      notices.clear(`import failed ${source}`);
      let chosen: ImportOptions | null = null;
      try {
        if (signal.aborted) return null;
        this.showProgress(source, 0);
        chosen = review === 'never' ? options : await this.review(source, options, review, signal);
        const out = chosen && (await this.import(source, chosen, signal));
        if (out && opens) await runs.open(out);
        return out;
      } catch (error) {
        if (codeOf(error) === 'cancelled') return null;
        log.error('Import', error);
        const used = chosen;
        const mayHelp = used && this.tables.has(source) && codeOf(error) !== 'file';
        const actions = mayHelp
          ? [{ label: 'Read it differently…', run: () => void this.add(source, { options: used, review: 'always' }) }]
          : [];
        notices.show({ id: `import failed ${source}`, level: 'error', text: messageOf(error), actions });
        return null;
      } finally {
        notices.clear('importing');
      }
    });
  }

  private cancelAll(): void {
    this.cancel.abort();
    this.cancel = new AbortController();
  }

  private showProgress(source: string, fraction: number): void {
    const percent = PERCENT_STEP * Math.floor((fraction * 100) / PERCENT_STEP);
    const toCome = this.waiting > 0 ? ` (${plural(this.waiting, 'more file')} to come)` : '';
    this.desktop.notices.show({
      id: 'importing',
      level: 'info',
      text: `Importing ${basename(source)}… ${percent} %${toCome}`,
      actions: [{ label: 'Cancel', run: () => this.cancelAll() }],
      dismissible: false,
    });
  }

  /** The options to import with, or null if the user cancels. */
  private async review(
    source: string,
    options: ImportOptions,
    review: Review,
    signal: AbortSignal,
  ): Promise<ImportOptions | null> {
    const study = (given: ImportOptions): Promise<TableSummary | null> =>
      runJob('studyImport', { ...given, source }, { signal });
    const table = await study({});
    if (table) this.tables.add(source);
    if (!table || (table.familiar && review !== 'always')) return options;

    const { layout } = table;
    const last = review === 'always' ? options : this.layouts.get().find((each) => each.layout === layout)?.options;
    // What was chosen for another file may not fit this one.
    const withLast = last && Object.keys(last).length > 0 ? await study(last).catch(() => null) : null;
    const shown: TableReview =
      last && withLast
        ? { table: withLast, options: last, remembered: review !== 'always' }
        : { table, options: {}, remembered: false };
    const chosen = signal.aborted
      ? null
      : await this.ask(source, { id: ++this.lastId, file: basename(source), ...shown });
    if (!chosen) return null;
    const others = this.layouts.get().filter((each) => each.layout !== layout);
    if (!table.familiar)
      await this.desktop.notices.attempt(() =>
        this.layouts.set([{ layout, options: chosen }, ...others].slice(0, REMEMBERED_LAYOUTS)),
      );
    return chosen;
  }

  private async studyAgain(id: number, options: ImportOptions): Promise<TableSummary | null> {
    const [dialog] = this.dialogs;
    if (dialog?.shown.id !== id) return null;
    this.studying?.abort();
    const { signal } = (this.studying = new AbortController());
    return runJob('studyImport', { ...options, source: dialog.source }, { signal }).catch((error: unknown) => {
      if (signal.aborted) return null;
      throw error;
    });
  }

  private async import(source: string, options: ImportOptions, signal: AbortSignal): Promise<string | null> {
    const file = basename(source);
    const onProgress = (fraction: number): void => this.showProgress(source, fraction);
    onProgress(0);
    const out = await this.freePath(source);
    const outcome = await runJob('import', { ...options, source, out }, { signal, onProgress });
    if ('report' in outcome) {
      this.announce(source, basename(out), outcome.report, options);
      return out;
    }
    const answer = signal.aborted
      ? null
      : await this.ask(source, { id: ++this.lastId, file, question: outcome.question });
    return answer && this.import(source, { ...options, ...answer }, signal);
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
      const changed = await this.ask(source, { id: ++this.lastId, file, recording, report, options });
      if (!changed) return;
      notices.clear(id);
      // With nothing changed, the user has asked to see how the table is read.
      const review = Object.keys(changed).length > 0 ? 'never' : 'always';
      void this.add(source, { options: { ...options, ...changed }, review });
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
      actions: first || report.table ? [{ label: 'Details…', run: showDetails }] : [],
    });
  }

  private ask(source: string, shown: ImportDialog): Promise<ImportOptions | null> {
    return new Promise((answer) => {
      this.dialogs.push({ shown, source, answer });
      this.desktop.ipc.push('import.dialog', this.dialogs[0]!.shown);
    });
  }
}
