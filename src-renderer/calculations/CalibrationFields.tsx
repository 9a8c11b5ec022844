import { useState, type ReactNode } from 'react';
import { canScale } from '../../src-shared/calculations/adjustment';
import { withIcePoint } from '../../src-shared/calculations/ice-point';
import { LIVE } from '../../src-shared/ipc/names';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { Calibration } from '../../src-shared/calculations/schema';
import { conversionFor, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { Choices } from '../controls/Choices';
import { NumberInput } from '../controls/NumberInput';
import { IceBathDialog } from './IceBathDialog';
import { blankPoints, PointsTable } from './PointsTable';

interface CalibrationFieldsProps {
  run: string;
  raw: ChannelInfo;
  /** Its stored readings are of this very type, so an ice bath can be read from them. */
  canMeasure: boolean;
  temperatureUnit: TemperatureUnit;
  reading: number | undefined;
  calibration: Calibration | undefined;
  onChange(calibration: Calibration | undefined): void;
}

export function CalibrationFields(props: CalibrationFieldsProps): ReactNode {
  const { run, raw, temperatureUnit, calibration, onChange } = props;
  const [inIce, setInIce] = useState(false);
  const conversion = conversionFor(raw, temperatureUnit);
  const { unit, scale } = conversion;

  function choose(kind: Calibration['kind'] | undefined): void {
    if (kind === undefined || kind === 'offset') return onChange(kind && { kind, offset: NaN });
    const points = calibration && 'points' in calibration ? calibration.points : blankPoints();
    onChange({ kind, points: kind === 'table' ? points : [points[0]!, points.at(-1)!] });
  }

  return (
    <section>
      <div className="row calibration-choice">
        <Choices
          label="Calibration"
          hint={calibration && canScale(raw) ? 'Corrects the reading before it is scaled.' : undefined}
          options={[
            [undefined, 'None'],
            ['offset', 'Offset'],
            ['two-point', 'Two points'],
            ['table', 'Table'],
          ]}
          value={calibration?.kind}
          onChange={choose}
        />
        {/* Type B reads nothing below 20 °C. */}
        {props.canMeasure && raw.quantity === 'temperature' && raw.type !== 'B' && (
          <button type="button" onClick={() => setInIce(true)}>
            Ice bath…
          </button>
        )}
      </div>
      {calibration?.kind === 'offset' && (
        <label className="row">
          Add to every reading
          <NumberInput
            value={Number((calibration.offset * scale).toPrecision(8))}
            onChange={(typed) => onChange({ kind: 'offset', offset: typed / scale })}
          />
          {unit}
        </label>
      )}
      {calibration && calibration.kind !== 'offset' && (
        <PointsTable
          headings={[`Reads (${unit})`, `True value (${unit})`]}
          conversion={conversion}
          growable={calibration.kind === 'table'}
          reading={run === LIVE ? (props.reading ?? NaN) : undefined}
          points={calibration.points}
          onChange={(points) => onChange({ ...calibration, points })}
        />
      )}
      {inIce && (
        <IceBathDialog
          run={run}
          raw={raw}
          temperatureUnit={temperatureUnit}
          onCancel={() => setInIce(false)}
          onMeasured={(reading) => {
            onChange(withIcePoint(calibration, reading));
            setInIce(false);
          }}
        />
      )}
    </section>
  );
}
