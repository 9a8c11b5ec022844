import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import type { RunLabels } from '../../src-shared/run/model';
import { MAX_LINE_LENGTH, MAX_TEXT_LENGTH } from '../../src-shared/run/notes';
import { Callout } from '../controls/Callout';
import { Field } from '../controls/Field';
import { useLabels } from './use-labels';

/** A run's title, operator and description. `run` is its file, or the live run before it has one. */
export function Details({ run, labels }: { run: string; labels: RunLabels }): ReactNode {
  const { bind, state, save } = useLabels(run, labels);
  const where = run === LIVE ? 'for the next run' : 'in the recording';
  return (
    <div className="run-details stack">
      <Field label="Title">
        {(id) => <input id={id} className="note-field" maxLength={MAX_LINE_LENGTH} {...bind('title')} />}
      </Field>
      <Field label="Operator">
        {(id) => <input id={id} className="note-field" maxLength={MAX_LINE_LENGTH} {...bind('operator')} />}
      </Field>
      <Field label="Description">
        {(id) => (
          <textarea id={id} className="note-field" rows={7} maxLength={MAX_TEXT_LENGTH} {...bind('description')} />
        )}
      </Field>
      {typeof state === 'object' ? (
        <Callout level="error" actions={<button onClick={save}>Try again</button>}>
          Not saved. {state.problem}
        </Callout>
      ) : (
        <p className="hint" role="status">
          {state === 'saved' ? `Saved ${where}.` : `Each field is saved ${where} when you leave it.`}
        </p>
      )}
    </div>
  );
}
