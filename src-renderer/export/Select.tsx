import type { ReactNode } from 'react';
import { Field } from '../controls/Field';

interface SelectProps<Value> {
  label: string;
  options: readonly (readonly [value: Value, label: string])[];
  value: Value;
  disabled?: boolean;
  onChange(value: Value): void;
}

export function Select<Value>({ label, options, value, disabled, onChange }: SelectProps<Value>): ReactNode {
  return (
    <Field label={label}>
      {(id) => (
        <select
          id={id}
          disabled={disabled}
          value={String(value)}
          onChange={({ target }) => onChange(options[target.selectedIndex]![0])}
        >
          {options.map(([option, text]) => (
            <option key={text} value={String(option)}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}
