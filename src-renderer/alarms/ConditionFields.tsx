import type { ReactNode } from 'react';
import type { conversionsOf } from '../../src-shared/alarms/conditions';
import { channelWithKey, referenceKey } from '../../src-shared/formula/references';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { DurationInput } from '../controls/DurationInput';
import { Field } from '../controls/Field';
import { FormulaInput } from '../calculations/FormulaInput';
import { formatValue } from '../format';
import { useLive } from '../stores/live';
import { AmountInput } from './AmountInput';
import { ANY_CHANNEL, isRate, KINDS, type ConditionDraft, type Kind } from './condition-draft';

interface ConditionFieldsProps {
  draft: ConditionDraft;
  channels: ChannelInfo[];
  unit: TemperatureUnit;
  conversions: ReturnType<typeof conversionsOf>;
  onChange(change: Partial<ConditionDraft>): void;
}

/** The condition as a sentence: Tell me when [Oven] [goes above] [250] °C. */
export function ConditionFields({ draft, channels, unit, conversions, onChange }: ConditionFieldsProps): ReactNode {
  const { kind } = draft;
  const channel = channelWithKey(draft.channel, channels);
  const value = useLive((live) => (channel ? (live.status.readouts[channel.key]?.value ?? null) : null));
  const hasLimit = kind !== 'formula' && kind !== 'no-data';
  return (
    <>
      <fieldset className="field">
        <legend>Tell me when</legend>
        <div className="row wrap alarm-sentence">
          {kind !== 'formula' && (
            <select
              aria-label="Channel"
              value={draft.channel}
              onChange={({ target }) => onChange({ channel: target.value })}
            >
              {kind === 'no-data' && <option value={ANY_CHANNEL}>Any input</option>}
              {!channel && draft.channel !== ANY_CHANNEL && <option value={draft.channel}>Choose a channel</option>}
              {channels.map((one) => (
                <option key={one.key} value={referenceKey(one)}>
                  {one.name}
                </option>
              ))}
            </select>
          )}
          <select
            aria-label="Condition"
            value={kind}
            onChange={({ target }) => onChange({ kind: target.value as Kind })}
          >
            {Object.entries(KINDS).map(([option, text]) => (
              <option key={option} value={option}>
                {text}
              </option>
            ))}
          </select>
          {hasLimit && (
            <AmountInput
              aria-label={kind === 'band' ? 'Lower limit' : 'Limit'}
              data-autofocus
              conversion={isRate(kind) ? conversions.rate : conversions.level}
              value={draft.limit}
              onChange={(limit) => onChange({ limit })}
            />
          )}
          {kind === 'band' && (
            <span className="row">
              to
              <AmountInput
                aria-label="Upper limit"
                conversion={conversions.level}
                value={draft.upper}
                onChange={(upper) => onChange({ upper })}
              />
            </span>
          )}
        </div>
        {hasLimit && channel && (
          <span className="hint numeric">
            {value === null
              ? `${channel.name} has no reading now.`
              : `${channel.name} is now ${formatValue(value, channel, unit)} ${conversions.level.unit}.`}
          </span>
        )}
        {kind === 'no-data' && (
          <span className="hint">
            It is over-range or missing, its unit is lost, or the recording cannot be written.
          </span>
        )}
      </fieldset>
      {isRate(kind) && (
        <Field label="Measured over">
          {(id) => (
            <DurationInput
              id={id}
              units={['s', 'min']}
              value={draft.windowMs}
              onChange={(windowMs) => onChange({ windowMs })}
            />
          )}
        </Field>
      )}
      {kind === 'formula' && (
        <FormulaInput
          label="Formula"
          placeholder="For example: [Oven] - [Room] > 100"
          channels={channels}
          temperatureUnit={unit}
          value={draft.formula}
          onChange={(formula) => onChange({ formula })}
        />
      )}
    </>
  );
}
