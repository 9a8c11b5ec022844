import type { ReactNode } from 'react';
import { NumberInput } from '../controls/NumberInput';
import type { RunViewState } from '../stores/view';

type Limits = NonNullable<RunViewState['band']>;

interface BandFieldsProps {
  kinds: string[];
  band: Limits;
  onChange(band: Limits): void;
}

export function BandFields({ kinds, band, onChange }: BandFieldsProps): ReactNode {
  const limit = (end: 'low' | 'high', label: string): ReactNode => (
    <NumberInput
      key={end + band.kind}
      aria-label={label}
      placeholder={label}
      value={band[end] ?? NaN}
      onChange={(value) => onChange({ ...band, [end]: Number.isNaN(value) ? null : value })}
    />
  );
  return (
    <div className="row band-fields" role="group" aria-label="Band" title="Shows the time below, within and above">
      Time in a band
      {limit('low', 'Low limit')}
      to
      {limit('high', 'High limit')}
      {kinds.length > 1 ? (
        <select
          aria-label="Unit of the band"
          value={band.kind}
          onChange={({ target }) => onChange({ kind: target.value, low: null, high: null })}
        >
          {kinds.map((kind) => (
            <option key={kind}>{kind}</option>
          ))}
        </select>
      ) : (
        band.kind
      )}
    </div>
  );
}
