import type { ReactNode } from 'react';
import { canScale } from '../../src-shared/calculations/adjustment';
import { formatDuration } from '../../src-shared/time/duration';
import { channelWithKey } from '../../src-shared/formula/references';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { Adjustment } from '../../src-shared/calculations/schema';
import { Choices } from '../controls/Choices';
import { NumberInput } from '../controls/NumberInput';
import { CalibrationFields } from './CalibrationFields';
import { previewMoment, Value, type EditorProps } from './editor';
import { LeftOut } from './LeftOut';
import { ScalingFields } from './ScalingFields';

interface AdjustmentEditorProps extends EditorProps {
  raw: ChannelInfo;
  intervalMs: number;
  adjustment: Adjustment;
  onChange(adjustment: Adjustment): void;
}

export function AdjustmentEditor(props: AdjustmentEditorProps): ReactNode {
  const { run, raw, adjustment, review, preview, temperatureUnit: unit, onChange } = props;
  const idle = review.idle.get(raw.key);
  if (idle) return <LeftOut message={idle} onRemove={() => onChange({ type: raw.type })} />;

  const shown = channelWithKey(raw.key, review.channels)!;
  const change = (part: Adjustment): void => onChange({ ...adjustment, type: raw.type, ...part });
  const { filter } = adjustment;
  return (
    <>
      <div className="calculation-head">
        <h3 className="ellipsis">{raw.name}</h3>
        <p>
          {previewMoment(run)}: reads <Value value={preview?.[raw.key]} channel={raw} unit={unit} />
          {shown.replaces && (
            <>
              , shown as <Value value={preview?.[shown.key]} channel={shown} unit={unit} />
            </>
          )}
        </p>
        {review.problems.has(raw.key) && <p className="hint">⚠ {review.problems.get(raw.key)}</p>}
      </div>
      {canScale(raw) && <ScalingFields raw={raw} adjustment={adjustment} onChange={change} />}
      <CalibrationFields
        run={run}
        raw={raw}
        temperatureUnit={unit}
        reading={preview?.[raw.key]}
        calibration={adjustment.calibration}
        onChange={(calibration) => change({ calibration })}
      />
      <section>
        <Choices<'median' | 'mean' | undefined>
          label="Filter"
          options={[
            [undefined, 'None'],
            ['median', 'Median (removes spikes)'],
            ['mean', 'Mean (smooths noise)'],
          ]}
          value={filter?.kind}
          onChange={(kind) => change({ filter: kind && { kind, readings: filter?.readings ?? 5 } })}
        />
        {filter && (
          <div className="row">
            <label className="row">
              Readings
              <NumberInput
                value={filter.readings}
                onChange={(readings) => change({ filter: { ...filter, readings } })}
              />
            </label>
            {filter.readings > 0 && (
              <span className="hint">
                The last {formatDuration(filter.readings * props.intervalMs)} of the recording.
              </span>
            )}
          </div>
        )}
      </section>
    </>
  );
}
