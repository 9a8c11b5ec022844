import { Check, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';

/** A button that runs a test, followed by what came of it. */
export function TestButton({ label, run }: { label: string; run(): Promise<string> }): ReactNode {
  const [outcome, setOutcome] = useState<{ text: string; failed?: boolean } | 'running' | null>(null);
  const ended = outcome === 'running' ? null : outcome;
  const test = (): void => {
    if (outcome === 'running') return;
    setOutcome('running');
    run().then(
      (text) => setOutcome({ text }),
      (error: unknown) => setOutcome({ text: messageOf(error), failed: true }),
    );
  };
  return (
    <>
      <button type="button" className="alarm-test" aria-label={`Test: ${label}`} onClick={test}>
        Test
      </button>
      <span role="status" className={`alarm-outcome hint ${ended?.failed ? 'problem' : ''}`}>
        {outcome === 'running' && 'Testing…'}
        {ended && (ended.failed ? <TriangleAlert aria-hidden /> : <Check aria-hidden />)} {ended?.text}
      </span>
    </>
  );
}
