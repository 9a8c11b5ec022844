import { Info, OctagonAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

const MARKS = { info: Info, warning: TriangleAlert, error: OctagonAlert };

interface CalloutProps {
  level: keyof typeof MARKS;
  actions?: ReactNode;
  children: ReactNode;
}

export function Callout({ level, actions, children }: CalloutProps): ReactNode {
  const Mark = MARKS[level];
  return (
    <div className={`callout ${level}`} role={level === 'error' ? 'alert' : 'status'}>
      <Mark className="callout-mark" aria-hidden />
      <div className="callout-text">{children}</div>
      {actions}
    </div>
  );
}
