import type { ReactNode } from 'react';
import type { FeedPreferences, FeedState, Outlet } from '../../src-shared/ipc/feed';

export interface SectionProps {
  draft: FeedPreferences;
  state: FeedState & { keepsSecrets: boolean };
  /** Whether the section has changes that are not applied. */
  changed: boolean;
  change(fields: Partial<FeedPreferences>): void;
  /** Shows the work's failure in the dialog. */
  attempt(work: Promise<unknown>): void;
}

const MARKS: Record<Outlet['state'], string> = { off: '○', starting: '◌', on: '●', failed: '⚠' };

interface SwitchedSectionProps {
  title: string;
  hint: string;
  on: boolean;
  onSwitch(on: boolean): void;
  outlet: Outlet;
  changed: boolean;
  children: ReactNode;
}

/** A tick box, how the thing that it turns on is doing, and its fields. */
export function Section({ title, hint, on, onSwitch, outlet, changed, children }: SwitchedSectionProps): ReactNode {
  const { state, text }: Outlet = changed ? { state: 'starting', text: 'Press Apply to use these changes.' } : outlet;
  return (
    <section className="panel stack" aria-label={title}>
      <div>
        <label className="row preferences-switch">
          <input type="checkbox" checked={on} onChange={({ target }) => onSwitch(target.checked)} />
          {title}
        </label>
        <p className="hint">{hint}</p>
      </div>
      {on && children}
      <p className={`outlet ${state}`} role="status">
        <span aria-hidden>{MARKS[state]}</span> {text}
      </p>
    </section>
  );
}
