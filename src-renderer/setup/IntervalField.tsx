import type { ReactNode } from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { CONVERSION_MS } from '../../src-shared/thermocouples/inputs';
import { minimumInterval } from '../../src-shared/run/channels';
import { DurationInput } from '../controls/DurationInput';
import { Field } from '../controls/Field';
import { intervalProblem, type StepProps } from './draft';

export function IntervalField({ draft, onChange }: StepProps): ReactNode {
  const minimum = minimumInterval(draft.units);
  const problem = intervalProblem(draft);
  return (
    <Field
      label="Sampling interval"
      hint={`Shortest possible: ${formatDuration(minimum)} (${CONVERSION_MS} ms for each input, and ${CONVERSION_MS} ms for the cold junction).`}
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
          {draft.intervalMs < minimum && (
            <button type="button" onClick={() => onChange({ intervalMs: minimum })}>
              Use {formatDuration(minimum)}
            </button>
          )}
        </div>
      )}
    </Field>
  );
}
