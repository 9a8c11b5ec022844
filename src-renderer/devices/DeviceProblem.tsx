import type { ReactNode } from 'react';
import type { Diagnosis } from '../../src-shared/ipc/setup';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { CopyButton } from './CopyButton';

/** Why a unit is not listed, with the way out. `children` are further buttons. */
export function DeviceProblem({ problem, children }: { problem: Diagnosis; children?: ReactNode }): ReactNode {
  return (
    <Callout level="warning">
      <strong>{problem.title}</strong>
      <p>{problem.text}</p>
      {problem.command && <pre className="plain-text panel">{problem.command}</pre>}
      <div className="problem-actions row wrap">
        {problem.command && <CopyButton label="Copy command" text={problem.command} />}
        {problem.kind === 'driver' && (
          <button type="button" onClick={() => void request('devices.open-downloads')}>
            Get the driver…
          </button>
        )}
        {children}
      </div>
    </Callout>
  );
}
