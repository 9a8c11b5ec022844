import { useId, useState, type ReactNode } from 'react';
import { plural } from '../../src-shared/basics/numbers';
import { usedInputs } from '../../src-shared/run/channels';
import { withChannelsOf, type Draft, type StepProps } from './draft';

interface UnitPickerProps extends StepProps {
  serial: string;
  onPick(serial: string): void;
}

/** Chooses which of several units is being set up, and copies its channels to the rest. */
export function UnitPicker({ draft, onChange, serial, onPick }: UnitPickerProps): ReactNode {
  const id = useId();
  const [copy, setCopy] = useState<{ before: Draft['units']; after: Draft['units'] } | null>(null);
  const units = Object.entries(draft.units);
  const counts = units.map(([, unit]) => usedInputs(unit).length);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const idle = counts.filter((count) => count === 0).length;

  function copyToAll(): void {
    const after = withChannelsOf(serial, draft.units);
    setCopy({ before: draft.units, after });
    onChange({ units: after });
  }

  return (
    <div className="field">
      <div className="row wrap">
        <label htmlFor={id}>
          <strong>Unit</strong>
        </label>
        <select id={id} value={serial} onChange={({ target }) => onPick(target.value)}>
          {units.map(([each], index) => (
            <option key={each} value={each}>
              {each} ({counts[index]} of 8 in use)
            </option>
          ))}
        </select>
        {copy?.after === draft.units ? (
          <button type="button" onClick={() => onChange({ units: copy.before })}>
            Undo the copy
          </button>
        ) : (
          <button type="button" disabled={usedInputs(draft.units[serial]!).length === 0} onClick={copyToAll}>
            Copy to all {units.length} units
          </button>
        )}
      </div>
      <span className="hint" role="status">
        {plural(total, 'channel')} on {plural(units.length - idle, 'unit')}.
        {idle > 0 && total > 0 && ` ${plural(idle, 'unit')} with no channel will be left out.`}
      </span>
    </div>
  );
}
