import { useId, type ReactNode } from 'react';
import { spellDuration } from '../../src-shared/checks/words';
import { elapsedZero, type RunInfo } from '../../src-shared/run/model';
import { useView } from '../stores/view';
import type { Draft, MomentDraft } from './draft';

type Part = Pick<Draft, 'from' | 'to'>;

interface PartFieldsProps {
  run: string;
  info: RunInfo;
  part: Part;
  notes: string[];
  /** The chart's times are not elapsed times of the run that will be judged. */
  noSelection: boolean;
  onChange(change: Partial<Part>): void;
}

/** The part of the run that a check covers. */
export function PartFields({ run, info, part, notes, noSelection, onChange }: PartFieldsProps): ReactNode {
  const selection = useView(run, (view) => view.selection);
  const list = useId();
  const elapsed = (time: number): MomentDraft => ({
    by: 'time',
    text: spellDuration(Math.max(0, time - elapsedZero(info))),
  });

  function end(name: keyof Part, label: string, whole: string): ReactNode {
    const { by, text } = part[name];
    return (
      <span className="row">
        {name}
        <select
          aria-label={label}
          value={by}
          onChange={({ target }) => onChange({ [name]: { by: target.value, text: '' } })}
        >
          <option value="run">{whole}</option>
          <option value="time">the elapsed time</option>
          <option value="note">the note</option>
        </select>
        {by !== 'run' && (
          <input
            className="check-moment"
            aria-label={`${label}, ${by}`}
            list={by === 'note' ? list : undefined}
            placeholder={by === 'note' ? 'its text' : '1 h 15 min'}
            value={text}
            onChange={({ target }) => onChange({ [name]: { by, text: target.value } })}
          />
        )}
      </span>
    );
  }

  return (
    <div className="row wrap">
      {end('from', 'From', 'the start of the run')}
      {end('to', 'To', 'its end')}
      {selection && !noSelection && (
        <button
          type="button"
          className="quiet"
          onClick={() => onChange({ from: elapsed(selection.from), to: elapsed(selection.to) })}
        >
          Use the chart’s selection
        </button>
      )}
      <datalist id={list}>
        {[...new Set(notes)].map((note) => (
          <option key={note} value={note} />
        ))}
      </datalist>
    </div>
  );
}
