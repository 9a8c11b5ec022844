import type { ReactNode } from 'react';
import { parseNumber } from '../../src-shared/basics/numbers';
import { LENGTH_UNITS, type Draft } from './draft';
import type { Blank } from './sentences';

interface BlankInputProps {
  blank: Blank;
  typed: Draft['typed'];
  unit: string;
  channels: string[];
  onChange(field: string, text: string): void;
}

export function BlankInput({
  blank: { field, label, holds, optional },
  typed,
  unit,
  channels,
  onChange,
}: BlankInputProps): ReactNode {
  const text = typed[field] ?? '';
  const select = (name: string, title: string, options: string[][], value: string): ReactNode => (
    <select aria-label={title} value={value} onChange={({ target }) => onChange(name, target.value)}>
      {options.map(([option, words = option]) => (
        <option key={option} value={option}>
          {words}
        </option>
      ))}
    </select>
  );
  if (Array.isArray(holds)) return select(field, label, holds, text || holds[0]![0]);
  if (holds === 'channel') {
    const names = [...new Set([...channels, text])].filter(Boolean);
    return select(field, label, [['', 'no ambient'], ...names.map((name) => [name])], text);
  }
  return (
    <span className="row check-blank">
      <input
        className="number-input numeric"
        inputMode="decimal"
        aria-label={label}
        aria-invalid={text.trim() !== '' && parseNumber(text) === null}
        placeholder={optional ? (field === 'ratedAmbient' ? 'none' : 'any') : undefined}
        value={text}
        onChange={({ target }) => onChange(field, target.value)}
      />
      {holds === 'amount' && unit}
      {holds === 'length' &&
        select(
          `${field}Unit`,
          `${label}, unit`,
          LENGTH_UNITS.map((each) => [each]),
          typed[`${field}Unit`] ?? 'min',
        )}
    </span>
  );
}
