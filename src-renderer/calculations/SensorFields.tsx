import type { ReactNode } from 'react';
import { BOARDS } from '../../src-shared/calculations/board';
import type { ChannelInfo } from '../../src-shared/run/model';
import { isInputType } from '../../src-shared/thermocouples/inputs';
import { Field } from '../controls/Field';
import { typeName } from '../setup/input-text';
import { canChoose, isThermocouple, SENSORS, type Sensor, type SensorChoice, type Stage } from './sensor';

interface SensorFieldsProps {
  recorded: ChannelInfo;
  stage: Stage;
  /** Why its type cannot be corrected. */
  obstacle: string | null;
  choice: SensorChoice;
  /** What this choice does to the calibration or scaling. */
  consequence: string | null;
  onChange(choice: SensorChoice): void;
}

export function SensorFields({
  recorded,
  stage,
  obstacle,
  choice,
  consequence,
  onChange,
}: SensorFieldsProps): ReactNode {
  const { sensor, reversed, fromStart } = choice;
  const isOther = isThermocouple(sensor) && sensor !== recorded.type;
  const isRetyped = isOther && stage === 'recording' && recorded.type !== 'X';
  const converted = `Recorded as ${typeName(recorded.type!)}. The whole run is converted; choose that again to undo it.`;
  const hint =
    obstacle ??
    (isOther && stage !== 'monitoring' && !isRetyped
      ? converted
      : stage === 'saved' && 'If the probe was of another type, choose it: the readings are corrected.');
  const offered = SENSORS.filter(
    (each) => canChoose(each, recorded, stage) && (!obstacle || !isThermocouple(each) || each === recorded.type),
  );
  return (
    <section>
      <Field label="Sensor" hint={hint}>
        {(id) => (
          <div className="row wrap">
            <select
              id={id}
              value={sensor}
              onChange={({ target }) => onChange({ sensor: target.value as Sensor, reversed, fromStart: true })}
            >
              {offered.map((each) => (
                <option key={each} value={each}>
                  {isInputType(each) ? typeName(each) : `${BOARDS[each].label} (terminal board)`}
                </option>
              ))}
            </select>
            {isThermocouple(sensor) && !obstacle && (
              <label className="row" title="Its reading falls when it is warmed">
                <input
                  type="checkbox"
                  checked={reversed}
                  onChange={({ target }) => onChange({ ...choice, reversed: target.checked })}
                />
                Wired backwards
              </label>
            )}
          </div>
        )}
      </Field>
      {(isRetyped || recorded.earlierTypes) && (
        <label className="row">
          <input
            type="checkbox"
            checked={fromStart}
            onChange={({ target }) => onChange({ ...choice, fromStart: target.checked })}
          />
          It was type {sensor} from the start: correct the earlier readings too
        </label>
      )}
      {consequence && <p className="hint">{consequence}</p>}
    </section>
  );
}
