import './checks.css';
import { CircleCheck, CircleHelp, CircleX, Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import { VERDICT_NAMES, type Verdict } from '../../src-shared/checks/results';

const ICONS = { pass: CircleCheck, fail: CircleX, 'cannot-tell': CircleHelp };

/** `pending` is for a run that is still being recorded, and has not decided it. */
export function VerdictBadge({
  verdict,
  pending,
}: {
  verdict: Verdict;
  pending?: { ifEnded: Verdict } | false;
}): ReactNode {
  const waits = verdict === 'cannot-tell' && pending;
  const Icon = waits ? Hourglass : ICONS[verdict];
  const text = !waits ? VERDICT_NAMES[verdict] : waits.ifEnded === 'pass' ? 'Met so far' : 'Undecided';
  return (
    <span className={`verdict-badge verdict-${waits ? 'pending' : verdict}`}>
      <Icon size="1.1em" aria-hidden />
      {text}
    </span>
  );
}
