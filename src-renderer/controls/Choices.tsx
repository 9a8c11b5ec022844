import { useId, type ReactNode } from 'react';

interface ChoicesProps<Value> {
  label: string;
  hint?: string;
  options: readonly (readonly [value: Value, label: string])[];
  value: Value;
  onChange(value: Value): void;
}

export function Choices<Value>({ label, hint, options, value, onChange }: ChoicesProps<Value>): ReactNode {
  const name = useId();
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      <div className="choices row wrap">
        {options.map(([option, text]) => (
          <label key={text} className="row">
            <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
            {text}
          </label>
        ))}
      </div>
      {hint && <span className="hint">{hint}</span>}
    </fieldset>
  );
}
