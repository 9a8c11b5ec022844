import type { ReactNode } from 'react';
import { SLOWEST_STREAM_MS } from '../../src-shared/run/channels';
import { FROM_CELSIUS, TEMPERATURE_UNITS } from '../../src-shared/thermocouples/temperature-units';
import { Choices } from '../controls/Choices';
import type { Draft, StepProps } from './draft';
import { IntervalField } from './IntervalField';

export function RecordingStep({ draft, onChange }: StepProps): ReactNode {
  return (
    <>
      <p className="muted">How often should a reading be recorded, and in which unit?</p>
      <IntervalField draft={draft} onChange={onChange} />
      {draft.intervalMs > SLOWEST_STREAM_MS && (
        <Choices<Draft['keep']>
          label="From each interval, record"
          hint="The monitor still updates every two seconds."
          options={[
            ['last', 'The last reading'],
            ['mean', 'The mean'],
          ]}
          value={draft.keep}
          onChange={(keep) => onChange({ keep })}
        />
      )}
      <Choices
        label="Temperature unit"
        options={TEMPERATURE_UNITS.map((unit) => [unit, FROM_CELSIUS[unit].unit] as const)}
        value={draft.temperatureUnit}
        onChange={(temperatureUnit) => onChange({ temperatureUnit })}
      />
    </>
  );
}
