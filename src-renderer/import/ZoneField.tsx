import type { ReactNode } from 'react';
import { HOUR } from '../../src-shared/time/duration';
import { formatOffset } from '../../src-shared/time/time-zone';
import { Field } from '../controls/Field';

const OFFSETS = Array.from({ length: 53 }, (_, half) => (half / 2 - 12) * HOUR).map((offset) =>
  offset === 0 ? 'UTC' : `UTC${formatOffset(offset)}`,
);

export function ZoneField({ value, onChange }: { value: string; onChange(zone: string): void }): ReactNode {
  const places = [...new Set([value, ...Intl.supportedValuesOf('timeZone')])].filter((zone) => !OFFSETS.includes(zone));
  const options = (zones: string[]): ReactNode => zones.map((zone) => <option key={zone}>{zone}</option>);
  return (
    <Field label="Time zone of the file">
      {(id) => (
        <select id={id} value={value} onChange={({ target }) => onChange(target.value)}>
          <optgroup label="A clock that ignores summer time">{options(OFFSETS)}</optgroup>
          <optgroup label="Places">{options(places.sort())}</optgroup>
        </select>
      )}
    </Field>
  );
}
