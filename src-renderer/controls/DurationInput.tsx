import { useState, type ReactNode } from 'react';
import { DURATION_UNITS, type DurationUnit } from '../../src-shared/time/duration';
import { NumberInput } from './NumberInput';

const NAMES: Record<DurationUnit, string> = { ms: 'milliseconds', s: 'seconds', min: 'minutes', h: 'hours', d: 'days' };

interface DurationInputProps {
  id?: string;
  units: DurationUnit[];
  /** Milliseconds; NaN while the text is no number. */
  value: number;
  onChange(ms: number): void;
}

export function DurationInput({ id, units, value, onChange }: DurationInputProps): ReactNode {
  const [unit, setUnit] = useState(
    () =>
      units.findLast((name) => value >= DURATION_UNITS[name] && (4 * value) % DURATION_UNITS[name] === 0) ?? units[0]!,
  );
  const amount = value / DURATION_UNITS[unit];
  return (
    <div className="row">
      <NumberInput id={id} value={amount} onChange={(typed) => onChange(Math.round(typed * DURATION_UNITS[unit]))} />
      <select
        aria-label="Unit of time"
        value={unit}
        onChange={({ target }) => {
          setUnit(target.value as DurationUnit);
          onChange(Math.round(amount * DURATION_UNITS[target.value as DurationUnit]));
        }}
      >
        {units.map((name) => (
          <option key={name} value={name}>
            {NAMES[name]}
          </option>
        ))}
      </select>
    </div>
  );
}
