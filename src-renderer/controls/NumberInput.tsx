import { useId, useState, type ComponentProps, type ReactNode } from 'react';
import { ambiguityIn, parseNumber } from '../../src-shared/basics/numbers';

interface NumberInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  /** NaN while the text is no number. */
  value: number;
  onChange(value: number): void;
}

/** Takes a decimal point or a decimal comma, whatever the computer's language. */
export function NumberInput({ value, onChange, ...rest }: NumberInputProps): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const plain = Number.isNaN(value) ? '' : String(Number(value.toPrecision(12)));
  const ambiguity = typed && ambiguityIn(typed);
  const anchor = `--number${useId().replace(/\W/g, '')}`;
  return (
    <>
      {' '}
      <input
        className="number-input numeric"
        inputMode="decimal"
        {...rest}
        style={{ ...rest.style, anchorName: anchor }}
        value={typed ?? plain}
        aria-invalid={Boolean(typed) && parseNumber(typed!) === null}
        onChange={({ target }) => {
          setTyped(target.value);
          onChange(parseNumber(target.value) ?? NaN);
        }}
        onBlur={() => !Number.isNaN(value) && setTyped(null)}
      />
      {ambiguity && (
        <span role="alert" className="number-doubt" style={{ positionAnchor: anchor }}>
          {ambiguity}
        </span>
      )}
    </>
  );
}
