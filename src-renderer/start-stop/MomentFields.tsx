import type { ReactNode } from 'react';
import { HOUR, MINUTE } from '../../src-shared/time/duration';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { RunSettings } from '../../src-shared/settings/schedule';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { Choices } from '../controls/Choices';
import { DurationInput } from '../controls/DurationInput';
import { Field } from '../controls/Field';
import { NumberInput } from '../controls/NumberInput';
import { FormulaInput } from '../calculations/FormulaInput';
import { localZone } from '../../src-shared/time/time-zone';

export type Moment = NonNullable<RunSettings['stop']>;
type Kind = keyof Moment | 'none';

const OPTIONS: Record<'Start' | 'Stop', [Kind, string][]> = {
  Start: [
    ['none', 'At once'],
    ['time', 'At a time'],
    ['condition', 'On a condition'],
  ],
  Stop: [
    ['none', 'By hand'],
    ['durationMs', 'After a duration'],
    ['scans', 'After a number of scans'],
    ['time', 'At a time'],
    ['condition', 'On a condition'],
  ],
};

function initial(kind: Kind, now: number): Moment {
  const time = localZone().iso(Math.ceil((now + HOUR) / (15 * MINUTE)) * 15 * MINUTE);
  return {
    none: {},
    durationMs: { durationMs: HOUR },
    scans: { scans: 1000 },
    time: { time },
    condition: { condition: { expression: '' } },
  }[kind];
}

interface MomentFieldsProps {
  end: 'Start' | 'Stop';
  value: Moment;
  now: number;
  channels: ChannelInfo[];
  temperatureUnit: TemperatureUnit;
  onChange(value: Moment): void;
}

/** When a run starts, or stops. A settings file can combine several ways, and then each has its field. */
export function MomentFields({ end, value, now, channels, temperatureUnit, onChange }: MomentFieldsProps): ReactNode {
  const kind = (Object.keys(value)[0] ?? 'none') as Kind;
  return (
    <div className="moment stack">
      <Choices label={end} options={OPTIONS[end]} value={kind} onChange={(chosen) => onChange(initial(chosen, now))} />
      {value.durationMs !== undefined && (
        <Field label="Length of the whole run">
          {(id) => (
            <DurationInput
              id={id}
              units={['s', 'min', 'h', 'd']}
              value={value.durationMs!}
              onChange={(durationMs) => onChange({ ...value, durationMs })}
            />
          )}
        </Field>
      )}
      {value.scans !== undefined && (
        <Field label="Number of scans">
          {(id) => <NumberInput id={id} value={value.scans!} onChange={(scans) => onChange({ ...value, scans })} />}
        </Field>
      )}
      {value.time !== undefined && (
        <Field label={`${end} time`}>
          {(id) => (
            <input
              id={id}
              type="datetime-local"
              max="9999-12-31T23:59"
              defaultValue={value.time && localZone().iso(Date.parse(value.time)).slice(0, 16)}
              onChange={({ target }) =>
                onChange({ ...value, time: target.value && localZone().iso(Date.parse(target.value)) })
              }
            />
          )}
        </Field>
      )}
      {value.condition && (
        <FormulaInput
          label={end === 'Start' ? 'Start as soon as' : 'Stop when this turns from false to true'}
          placeholder={`[${channels[0]!.name}] ${end === 'Start' ? '> 50' : '< 40'}`}
          channels={channels}
          temperatureUnit={temperatureUnit}
          value={value.condition}
          onChange={(condition) => onChange({ ...value, condition })}
        />
      )}
    </div>
  );
}
