import type { ReactNode } from 'react';
import { MINUTE } from '../../src-shared/time/duration';
import {
  csvStyleOf,
  FORMATS,
  MAX_DECIMALS,
  type CsvStyle,
  type ExportStyle,
  type FormatName,
} from '../../src-shared/formats/export';
import type { RunInfo } from '../../src-shared/run/model';
import { AGGREGATES } from '../../src-shared/review/statistics';
import { FROM_CELSIUS, TEMPERATURE_UNITS } from '../../src-shared/thermocouples/temperature-units';
import { DurationInput } from '../controls/DurationInput';
import { Field } from '../controls/Field';
import { CsvFields, DecimalMarkField } from './CsvFields';
import { Select } from './Select';
import { Tick, toggled } from '../controls/Tick';

const STATISTIC_NAMES = { last: 'Last', mean: 'Mean', min: 'Min', max: 'Max' };
const TIME_NAMES = { iso: 'ISO 8601', local: 'Local date and time', unix: 'Unix seconds', elapsed: 'Elapsed only' };
const DECIMALS = Array.from({ length: MAX_DECIMALS + 1 }, (_, count) => [count, String(count)] as const);

interface StyleFieldsProps {
  format: FormatName;
  style: ExportStyle;
  onChange(change: ExportStyle): void;
}

export function RowFields({ format, style, onChange }: StyleFieldsProps): ReactNode {
  if (!FORMATS[format].takes.includes('intervalMs')) return null;
  const picolog = format === 'picolog';
  const { intervalMs, statistics = picolog ? AGGREGATES : (['mean'] as const) } = style;
  const atInterval = intervalMs !== undefined;
  return (
    <div className="export-fields row wrap">
      <Select
        label="Rows"
        options={[
          [false, picolog ? 'As close as the scans' : 'Every scan'],
          [true, 'At an interval'],
        ]}
        value={atInterval}
        onChange={(on) => onChange({ intervalMs: on ? MINUTE : undefined, ...(!picolog && { statistics: undefined }) })}
      />
      {atInterval && (
        <Field label="Interval">
          {(id) => (
            <DurationInput
              id={id}
              units={['s', 'min', 'h', 'd']}
              value={intervalMs}
              onChange={(ms) => onChange({ intervalMs: ms })}
            />
          )}
        </Field>
      )}
      {(atInterval || picolog) && (
        <fieldset className="field">
          <legend>Each row holds</legend>
          <div className="export-statistics row">
            {AGGREGATES.map((name) => (
              <Tick
                key={name}
                checked={statistics.some((each) => each === name)}
                onChange={(on) => onChange({ statistics: toggled(AGGREGATES, statistics, name, on) })}
              >
                {STATISTIC_NAMES[name]}
              </Tick>
            ))}
          </div>
        </fieldset>
      )}
    </div>
  );
}

export function ValueFields(props: StyleFieldsProps & { info: RunInfo; excel: CsvStyle }): ReactNode {
  const { format, style, info, excel, onChange } = props;
  const { takes, times } = FORMATS[format];
  const csvStyle = csvStyleOf(style);
  return (
    <>
      <div className="export-fields row wrap">
        {takes.includes('time') && (
          <Select
            label="Time"
            options={times.map((time) => [time, TIME_NAMES[time]] as const)}
            value={info.dated ? (style.time ?? times[0]!) : 'elapsed'}
            disabled={!info.dated}
            onChange={(time) => onChange({ time })}
          />
        )}
        <Select
          label="Temperature unit"
          options={TEMPERATURE_UNITS.map((unit) => [unit, FROM_CELSIUS[unit].unit] as const)}
          value={style.temperatureUnit ?? info.temperatureUnit}
          onChange={(temperatureUnit) => onChange({ temperatureUnit })}
        />
        <Select<number | undefined>
          label="Decimals"
          options={[[undefined, format === 'hdf5' ? 'All' : 'Automatic'], ...DECIMALS]}
          value={style.decimals}
          onChange={(decimals) => onChange({ decimals })}
        />
      </div>
      {takes.includes('decimalMark') && (
        <div className="export-fields row wrap">
          {takes.includes('separator') ? (
            <CsvFields
              style={csvStyle}
              excel={excel}
              datesAsText={info.dated && style.time !== 'local' && style.time !== 'elapsed'}
              onChange={onChange}
            />
          ) : (
            <DecimalMarkField style={csvStyle} onChange={onChange} />
          )}
        </div>
      )}
    </>
  );
}
