import type { ReactNode } from 'react';
import { MAX_LINE_LENGTH } from '../../src-shared/run/notes';

/** Why a run is being changed, for its history. */
export function ReasonField({ value, onChange }: { value: string; onChange(reason: string): void }): ReactNode {
  return (
    <label className="row spacer reason-field">
      Reason
      <input
        className="spacer"
        placeholder="Optional, for the run’s history"
        maxLength={MAX_LINE_LENGTH}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}
