import type { ComponentProps, ReactNode } from 'react';
import { convert, convertBack, type Conversion } from '../../src-shared/thermocouples/temperature-units';
import { NumberInput } from '../controls/NumberInput';

/** A stored value, typed and shown in the display unit. */
export function AmountInput({
  conversion,
  value,
  onChange,
  ...rest
}: ComponentProps<typeof NumberInput> & { conversion: Conversion }): ReactNode {
  return (
    <span className="row">
      <NumberInput
        {...rest}
        value={Number(convert(value, conversion).toFixed(9))}
        onChange={(shown) => onChange(convertBack(shown, conversion))}
      />
      {conversion.unit}
    </span>
  );
}
