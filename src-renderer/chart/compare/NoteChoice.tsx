import type { ReactNode } from 'react';
import type { RunEvent } from '../../../src-shared/run/model';
import { formatElapsed } from '../../../src-shared/time/duration';
import { Field } from '../../controls/Field';

interface NoteChoiceProps {
  label: string;
  notes: RunEvent[];
  /** The zero of their run's elapsed time. */
  zero: number;
  chosen: RunEvent | undefined;
  onChoose(id: string): void;
}

export function NoteChoice({ label, notes, zero, chosen, onChoose }: NoteChoiceProps): ReactNode {
  return (
    <Field label={label}>
      {(id) => (
        <select id={id} disabled={!chosen} value={chosen?.id} onChange={({ target }) => onChoose(target.value)}>
          {!chosen && <option>It has no notes</option>}
          {notes.map((note) => (
            <option key={note.id} value={note.id}>
              {formatElapsed(note.time - zero)} · {note.message.slice(0, 80)}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}
