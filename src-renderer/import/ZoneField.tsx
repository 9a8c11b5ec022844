import type { ReactNode } from 'react';
import type { ImportQuestion } from '../../src-shared/formats/import';
import { HOUR } from '../../src-shared/time/duration';
import { formatOffset } from '../../src-shared/time/time-zone';
import { Field } from '../controls/Field';

const OFFSETS = Array.from({ length: 53 }, (_, half) => (half / 2 - 12) * HOUR).map((offset) =>
  offset === 0 ? 'UTC' : `UTC${formatOffset(offset)}`,
);

interface ZoneFieldProps {
  /** Empty until the user has chosen among the `likely` ones, or any other. */
  value: string;
  likely?: ImportQuestion['choices'];
  onChange(zone: string): void;
}

export function ZoneField({ value, likely = [], onChange }: ZoneFieldProps): ReactNode {
  const places = [...new Set([value, ...Intl.supportedValuesOf('timeZone')])].filter(
    (zone) => zone && !OFFSETS.includes(zone),
  );
  const options = (zones: string[]): ReactNode => zones.map((zone) => <option key={zone}>{zone}</option>);
  return (
    <Field label="Time zone of the file">
      {(id) => (
        <select id={id} value={value} onChange={({ target }) => onChange(target.value)}>
          {!value && <option value="">Choose…</option>}
          {likely.map(({ value: zone, label }) => (
            <option key={zone} value={zone}>
              {zone} ({label})
            </option>
          ))}
          <optgroup label="A clock that ignores summer time">{options(OFFSETS)}</optgroup>
          <optgroup label="Places">{options(places.sort())}</optgroup>
        </select>
      )}
    </Field>
  );
}
