import type { ReactNode } from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { CONVERSION_MS } from '../../src-shared/thermocouples/inputs';
import { minimumInterval } from '../../src-shared/run/channels';
import { DurationInput } from '../controls/DurationInput';
import { Field } from '../controls/Field';
import { intervalProblem, type StepProps } from './draft';

export function IntervalField({ draft, running, onChange }: StepProps): ReactNode {
  const minimum = minimumInterval(draft.units);
  const problem = !running && intervalProblem(draft);
  return (
    <Field
      label="Sampling interval"
      hint={
        running
          ? 'A run keeps its interval.'
          : `At least ${formatDuration(minimum)}: ${CONVERSION_MS} ms for each input and the cold junction.`
      }
    >
      {(id) => (
        <div className="row wrap">
          <DurationInput
            id={id}
            units={['ms', 's', 'min', 'h']}
            value={draft.intervalMs}
            onChange={(intervalMs) => onChange({ intervalMs })}
          />
          <span className="problem" role="alert">
            {problem}
          </span>
          {draft.intervalMs < minimum && !running && (
            <button type="button" onClick={() => onChange({ intervalMs: minimum })}>
              Use {formatDuration(minimum)}
            </button>
          )}
        </div>
      )}
    </Field>
  );
}
