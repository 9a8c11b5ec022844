import type { ReactNode } from 'react';

const MARKS = { info: 'ℹ', warning: '⚠', error: '⚠' } as const;

interface CalloutProps {
  level: keyof typeof MARKS;
  actions?: ReactNode;
  children: ReactNode;
}

export function Callout({ level, actions, children }: CalloutProps): ReactNode {
  return (
    <div className={`callout ${level}`} role={level === 'error' ? 'alert' : 'status'}>
      <span className="callout-mark" aria-hidden>
        {MARKS[level]}
      </span>
      <div className="callout-text">{children}</div>
      {actions}
    </div>
  );
}
