import { Pencil } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { defaultName, MAX_NAME_LENGTH } from '../../src-shared/run/channels';
import type { Readout } from '../../src-shared/run/live';
import type { UnitSettings } from '../../src-shared/settings/schema';
import { INPUT_TYPES, type Input, type InputType } from '../../src-shared/thermocouples/inputs';
import { convert, FROM_CELSIUS, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { Swatch } from '../controls/Swatch';
import { ToolButton } from '../controls/ToolButton';
import { formatNumber } from '../format';
import { rangeText, typeName } from './input-text';

type Channel = NonNullable<UnitSettings['channels'][Input]>;
type Reading = Pick<Readout, 'state' | 'value'> | undefined;

export function readingText(reading: Reading, type: InputType | undefined, unit: TemperatureUnit): string {
  if (typeof reading?.value !== 'number') return reading?.state === 'over-range' ? 'Out of range' : '';
  return type === 'X'
    ? `${formatNumber(reading.value, 3)} mV`
    : `${formatNumber(convert(reading.value, FROM_CELSIUS[unit]), 1)} ${FROM_CELSIUS[unit].unit}`;
}

interface InputRowProps {
  input: Input;
  /** Undefined while it is off. */
  channel: Channel | undefined;
  reading: Reading;
  unit: TemperatureUnit;
  /** It has readings in the run that is going on. */
  mustStay: boolean;
  /** Any change turns the input on. */
  onChange(change: Partial<Channel>): void;
  onOff(): void;
  onEdit(): void;
}

export function InputRow({
  input,
  channel,
  reading,
  unit,
  mustStay,
  onChange,
  onOff,
  onEdit,
}: InputRowProps): ReactNode {
  const name = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState<string | null>(null);
  return (
    <tr
      className={channel ? undefined : 'off'}
      onDoubleClick={({ target }) => target instanceof HTMLTableCellElement && onEdit()}
    >
      <td>
        <label className="row numeric">
          <input
            type="checkbox"
            aria-label={`Use input ${input}`}
            data-autofocus={(input === 1 && !mustStay) || undefined}
            checked={Boolean(channel)}
            disabled={mustStay}
            onChange={({ target }) => (target.checked ? onChange({}) : onOff())}
            onClick={({ detail }) => !channel && detail > 0 && name.current!.focus()}
          />
          {input}
        </label>
      </td>
      <td className="channel-name">
        <span className="row">
          <Swatch color={channel?.color ?? 'transparent'} />
          <input
            ref={name}
            aria-label={`Name of input ${input}`}
            placeholder={channel ? defaultName(input) : 'Unused'}
            maxLength={MAX_NAME_LENGTH}
            value={typed ?? (channel && channel.name !== defaultName(input) ? channel.name : '')}
            onBlur={() => setTyped(null)}
            onChange={({ target }) => {
              setTyped(target.value);
              onChange({ name: target.value.trim() || defaultName(input) });
            }}
          />
        </span>
      </td>
      <td>
        <select
          aria-label={`Type of input ${input}`}
          title={channel && rangeText(channel.type, unit)}
          value={channel?.type ?? ''}
          onChange={({ target }) => onChange({ type: target.value as InputType })}
        >
          {!channel && <option value="" />}
          {INPUT_TYPES.map((each) => (
            <option key={each} value={each}>
              {typeName(each)}
            </option>
          ))}
        </select>
      </td>
      <td className="input-reading numeric">{readingText(reading, channel?.type, unit)}</td>
      <td>
        <ToolButton icon={Pencil} label={`Edit ${defaultName(input)}`} iconOnly onClick={onEdit} />
      </td>
    </tr>
  );
}
