import { useId, type ReactNode } from 'react';
import { TRACE_COLORS } from '../../src-shared/run/colors';

export function ColorChoice({ value, onChange }: { value: string; onChange(color: string): void }): ReactNode {
  const name = useId();
  return (
    <fieldset>
      <legend>Colour</legend>
      <div className="row wrap color-choices">
        {TRACE_COLORS.map((each, index) => (
          <input
            key={each}
            type="radio"
            name={name}
            className="color-choice"
            aria-label={`Colour ${index + 1}`}
            style={{ backgroundColor: each }}
            checked={each === value}
            onChange={() => onChange(each)}
          />
        ))}
        <label className="row muted">
          Other
          <input
            type="color"
            className="color-picker"
            value={value}
            onChange={({ target }) => onChange(target.value)}
          />
        </label>
      </div>
    </fieldset>
  );
}
