import { useEffect, useEffectEvent, useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import { MAX_LINE_LENGTH, MAX_TEXT_LENGTH } from '../../src-shared/run/notes';
import type { RunDetails } from '../../src-shared/run/model';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { Field } from '../controls/Field';

const SAVE_AFTER_MS = 500;

type Written = Pick<RunDetails, 'title' | 'operator' | 'description'>;

/** The run's title, operator and description. They are saved as they are typed. */
export function Details({ path, info }: { path: string; info: Written }): ReactNode {
  const [typed, setTyped] = useState<Partial<Written>>({});
  const [state, setState] = useState<'untouched' | 'typing' | 'saved' | { problem: string }>('untouched');
  const unsaved = useRef<Partial<Written> | null>(null);

  async function save(): Promise<void> {
    const details = unsaved.current;
    if (!details) return;
    await request('notes.details', { run: path, details });
    if (unsaved.current !== details) return;
    unsaved.current = null;
    setState('saved');
  }
  const saveHere = (): void => void save().catch((error: unknown) => setState({ problem: messageOf(error) }));
  const saveAfterPause = useEffectEvent(saveHere);
  // With the form gone, a failure goes to a banner.
  const saveOnLeaving = useEffectEvent(() => void save());

  useEffect(() => {
    const timer = setTimeout(() => saveAfterPause(), SAVE_AFTER_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  useEffect(() => () => saveOnLeaving(), []);

  const bind = (field: keyof Written): ComponentProps<'input'> & ComponentProps<'textarea'> => ({
    className: 'note-field',
    value: typed[field] ?? info[field],
    onBlur: saveHere,
    onChange: ({ target }: { target: { value: string } }): void => {
      unsaved.current = { ...unsaved.current, [field]: target.value };
      setTyped({ ...typed, [field]: target.value });
      setState('typing');
    },
  });

  return (
    <div className="run-details stack">
      <Field label="Title">{(id) => <input id={id} maxLength={MAX_LINE_LENGTH} {...bind('title')} />}</Field>
      <Field label="Operator">{(id) => <input id={id} maxLength={MAX_LINE_LENGTH} {...bind('operator')} />}</Field>
      <Field label="Description">
        {(id) => <textarea id={id} rows={7} maxLength={MAX_TEXT_LENGTH} {...bind('description')} />}
      </Field>
      {typeof state === 'object' ? (
        <Callout level="error" actions={<button onClick={saveHere}>Try again</button>}>
          Not saved. {state.problem}
        </Callout>
      ) : (
        <p className="hint" role="status">
          {state === 'saved' ? '✓ Saved in the recording.' : 'Saved in the recording as you type.'}
        </p>
      )}
    </div>
  );
}
