import { useState, type ReactNode } from 'react';
import {
  COLD_JUNCTION,
  INPUT_LIMIT_MV,
  INPUT_TYPES,
  type Input,
  type InputType,
} from '../../src-shared/thermocouples/inputs';
import { defaultName, MAX_NAME_LENGTH, newChannel } from '../../src-shared/run/channels';
import type { UnitSettings } from '../../src-shared/settings/schema';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { Callout } from '../controls/Callout';
import { ColorChoice } from '../controls/ColorChoice';
import { Dialog } from '../controls/Dialog';
import { Field } from '../controls/Field';
import { rangeText, typeName } from './input-text';

interface EditChannelProps {
  unit: UnitSettings;
  unitIndex: number;
  inputs: Input[] | 'cold-junction';
  temperatureUnit: TemperatureUnit;
  onClose(edited: UnitSettings | null): void;
}

export function EditChannel({ unit, unitIndex, inputs, temperatureUnit, onClose }: EditChannelProps): ReactNode {
  const isColdJunction = inputs === 'cold-junction';
  const first = isColdJunction ? undefined : inputs[0]!;
  const several = !isColdJunction && inputs.length > 1;
  const initial = first ? (unit.channels[first] ?? newChannel(first, 'K', unitIndex)) : unit.coldJunction;
  const [type, setType] = useState<InputType>((first && unit.channels[first]?.type) ?? 'K');
  const [name, setName] = useState(several ? '' : initial.name);
  const [color, setColor] = useState(initial.color);

  function edited(): UnitSettings {
    const typed = name.trim();
    if (isColdJunction) return { ...unit, coldJunction: { name: typed || defaultName(COLD_JUNCTION), color } };
    const channels = { ...unit.channels };
    for (const input of inputs) {
      if (!several) channels[input] = { type, name: typed || defaultName(input), color };
      else
        channels[input] = {
          ...(channels[input] ?? newChannel(input, type, unitIndex)),
          type,
          ...(typed && { name: `${typed} ${input}` }),
        };
    }
    return { ...unit, channels };
  }

  return (
    <Dialog
      title="Edit TC-08 Channel"
      width={480}
      aside={
        <span className="muted">
          {isColdJunction ? 'Cold junction' : `Input${several ? 's' : ''} ${inputs.join(', ')}`}
        </span>
      }
      onCancel={() => onClose(null)}
      onSubmit={() => onClose(edited())}
      footer={
        <>
          <button type="button" onClick={() => onClose(null)}>
            Cancel
          </button>
          <button type="submit" className="primary">
            OK
          </button>
        </>
      }
    >
      {isColdJunction ? (
        <p className="muted">
          A sensor inside the unit measures the temperature of its sockets. Every thermocouple reading is corrected with
          it, so it is always recorded.
        </p>
      ) : (
        <Field
          label="Thermocouple"
          hint={`The type is printed on the probe's plug. Range: ${rangeText(type, temperatureUnit)}`}
        >
          {(id) => (
            <select id={id} data-autofocus value={type} onChange={({ target }) => setType(target.value as InputType)}>
              {INPUT_TYPES.map((each) => (
                <option key={each} value={each}>
                  {typeName(each)}
                </option>
              ))}
            </select>
          )}
        </Field>
      )}
      <Field label="Name" hint={several && "Optional. Each input's number is added, as in Shelf 1, Shelf 2."}>
        {(id) => (
          <input
            id={id}
            className="name-input"
            maxLength={MAX_NAME_LENGTH - 2}
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
        )}
      </Field>
      {!several && <ColorChoice value={color} onChange={setColor} />}
      {!isColdJunction && (
        <Callout level="warning">
          An input measures up to ±{INPUT_LIMIT_MV} mV. More than ±30 V damages the unit.
        </Callout>
      )}
    </Dialog>
  );
}
