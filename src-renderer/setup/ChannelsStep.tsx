import { useState, type ReactNode } from 'react';
import { COLD_JUNCTION, INPUTS, type Input } from '../../src-shared/thermocouples/inputs';
import { defaultName, settingsProblem, usedInputs } from '../../src-shared/run/channels';
import { Swatch } from '../controls/Swatch';
import { withoutIdleUnits, type StepProps } from './draft';
import { EditChannel } from './EditChannel';
import { rangeText, typeName } from './input-text';
import { IntervalField } from './IntervalField';
import { UnitPicker } from './UnitPicker';

export function ChannelsStep({ draft, onChange }: StepProps): ReactNode {
  const serials = Object.keys(draft.units);
  const [serial, setSerial] = useState(serials[0]!);
  const [selected, setSelected] = useState<Input[]>([]);
  const [editing, setEditing] = useState<Input[] | 'cold-junction' | null>(null);
  const unit = draft.units[serial]!;
  const problem = settingsProblem(withoutIdleUnits(draft));
  const isEmpty = Object.values(draft.units).every((each) => usedInputs(each).length === 0);

  function row(input: Input | typeof COLD_JUNCTION): ReactNode {
    const channel = input === COLD_JUNCTION ? undefined : unit.channels[input];
    const shown = input === COLD_JUNCTION ? unit.coldJunction : channel;
    const isSelected = input !== COLD_JUNCTION && selected.includes(input);
    const edit = (): void => setEditing(input === COLD_JUNCTION ? 'cold-junction' : isSelected ? selected : [input]);
    return (
      <tr
        key={input}
        className={isSelected ? 'selected' : undefined}
        tabIndex={0}
        data-autofocus={input === 1 ? '' : undefined}
        onDoubleClick={({ target }) => !(target instanceof HTMLInputElement) && edit()}
        onKeyDown={(event) => {
          const neighbour = {
            ArrowDown: event.currentTarget.nextSibling,
            ArrowUp: event.currentTarget.previousSibling,
          }[event.key];
          if (neighbour instanceof HTMLElement) neighbour.focus();
          if (event.key !== 'Enter') return;
          event.preventDefault();
          edit();
        }}
      >
        <td>
          {input !== COLD_JUNCTION && (
            <input
              type="checkbox"
              aria-label={`Select input ${input}`}
              checked={isSelected}
              onChange={() => setSelected(INPUTS.filter((each) => (each === input) !== selected.includes(each)))}
            />
          )}
        </td>
        <td className="numeric muted">{input === COLD_JUNCTION ? 'CJ' : input}</td>
        <td className="channel-name">
          <span className="row">
            <Swatch color={shown?.color ?? 'transparent'} />
            <span className={shown ? 'ellipsis' : 'muted'}>{shown?.name ?? `${defaultName(input)} unused`}</span>
          </span>
        </td>
        <td>{channel ? typeName(channel.type) : shown && <span className="muted">Built in</span>}</td>
        <td className="muted">{channel && rangeText(channel.type, draft.temperatureUnit)}</td>
        <td>
          <button type="button" className="quiet" aria-label={`Edit ${defaultName(input)}`} onClick={edit}>
            Edit
          </button>
        </td>
      </tr>
    );
  }

  return (
    <>
      {serials.length > 1 && <UnitPicker draft={draft} onChange={onChange} serial={serial} onPick={setSerial} />}
      <div>
        <table className="list channel-list" aria-label={`Channels of ${serial}`}>
          <thead>
            <tr>
              <th>
                <input
                  type="checkbox"
                  aria-label="Select all inputs"
                  checked={selected.length === INPUTS.length}
                  onChange={({ target }) => setSelected(target.checked ? [...INPUTS] : [])}
                />
              </th>
              <th>Input</th>
              <th>Name</th>
              <th>Thermocouple</th>
              <th>Range</th>
              <th>
                <span className="visually-hidden">Edit</span>
              </th>
            </tr>
          </thead>
          <tbody>{[COLD_JUNCTION, ...INPUTS].map((input) => row(input as Input))}</tbody>
        </table>
        <div className="channel-actions row">
          <span className={problem && !isEmpty && problem.path[0] === 'units' ? 'problem' : 'hint'}>
            {problem && !isEmpty && problem.path[0] === 'units'
              ? problem.message
              : 'Double-click each input that has a probe. Tick several to set them at once.'}
          </span>
          <span className="spacer" />
          {selected.length > 0 && (
            <button type="button" onClick={() => setEditing(selected)}>
              Edit {selected.length} selected…
            </button>
          )}
        </div>
      </div>
      <IntervalField draft={draft} onChange={onChange} />
      {editing && (
        <EditChannel
          unit={unit}
          unitIndex={serials.indexOf(serial)}
          inputs={editing}
          temperatureUnit={draft.temperatureUnit}
          onClose={(edited) => {
            setEditing(null);
            if (!edited) return;
            setSelected([]);
            onChange({ units: { ...draft.units, [serial]: edited } });
          }}
        />
      )}
    </>
  );
}
