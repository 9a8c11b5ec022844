import { codeOf, messageOf } from '../../src-shared/basics/errors';
import type { Notice } from '../../src-shared/ipc/shell';
import type { Log } from '../log';
import type { Ipc } from './ipc';

export interface NewNotice extends Pick<Notice, 'id' | 'level' | 'text'> {
  actions?: { label: string; run(): unknown }[];
  /** False for a condition that its owner clears when it ends. */
  dismissible?: boolean;
  onDismiss?(): void;
}

/** The messages of the main window. */
export class Notices {
  private readonly shown = new Map<string, NewNotice>();

  constructor(
    private readonly ipc: Ipc,
    private readonly log: Log,
  ) {
    ipc.handle('notices.list', () => this.list());
    ipc.handle('notices.dismiss', (id) => {
      const notice = this.shown.get(id);
      this.clear(id);
      notice?.onDismiss?.();
    });
    ipc.handle('notices.act', ({ id, action }) => this.attempt(() => this.shown.get(id)?.actions?.[action]?.run()));
  }

  /** Replaces the notice with the same id. */
  show(notice: NewNotice): void {
    const before = this.shown.get(notice.id);
    this.shown.set(notice.id, notice);
    if (before?.text === notice.text && before.actions?.length === notice.actions?.length) return;
    if (before?.level !== notice.level && notice.level !== 'info') this.log.info(notice.text);
    this.ipc.push('notices', this.list());
  }

  clear(id: string): void {
    if (this.shown.delete(id)) this.ipc.push('notices', this.list());
  }

  /** Does something that the user asked for, and shows its failure. */
  async attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.showError(error);
    }
  }

  showError(error: unknown): void {
    if (codeOf(error) === 'cancelled') return;
    this.log.error('Failed', error);
    this.show({ id: 'failure', level: 'error', text: messageOf(error) });
  }

  private list(): Notice[] {
    return [...this.shown.values()].map(({ id, level, text, actions = [], dismissible = true }) => ({
      id,
      level,
      text,
      dismissible,
      actions: actions.map((action) => action.label),
    }));
  }
}
