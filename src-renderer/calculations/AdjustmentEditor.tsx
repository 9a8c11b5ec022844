import type { ReactNode } from 'react';
import { canScale } from '../../src-shared/calculations/adjustment';
import { correctedChannel, correctionProblem } from '../../src-shared/calculations/correction';
import { adjustmentInForce } from '../../src-shared/calculations/swap';
import { formatDuration } from '../../src-shared/time/duration';
import { channelWithKey } from '../../src-shared/formula/references';
import { MAX_NAME_LENGTH } from '../../src-shared/run/channels';
import type { ChannelInfo, StreamInfo } from '../../src-shared/run/model';
import type { Adjustment } from '../../src-shared/calculations/schema';
import { Choices } from '../controls/Choices';
import { ColorChoice } from '../controls/ColorChoice';
import { Field } from '../controls/Field';
import { NumberInput } from '../controls/NumberInput';
import { CalibrationFields } from './CalibrationFields';
import { previewMoment, Value, type EditorProps } from './editor';
import { LeftOut } from './LeftOut';
import { ScalingFields } from './ScalingFields';
import { consequenceOf, type Stage } from './sensor';
import { SensorFields } from './SensorFields';
import type { Edit } from './use-edit';

interface AdjustmentEditorProps extends EditorProps {
  edit: Edit;
  stage: Stage;
  /** As it would be. */
  raw: ChannelInfo;
  /** As it is. */
  stream: StreamInfo;
  takesFocus: boolean;
}

/** All of one input: its name, colour, sensor, scaling, calibration and filter. */
export function AdjustmentEditor(props: AdjustmentEditorProps): ReactNode {
  const { run, edit, stage, raw, stream, review, preview, temperatureUnit: unit } = props;
  const recorded = stream.channels.find(({ key }) => key === raw.key)!;
  const adjustment = adjustmentInForce(edit.draft.channels, raw);
  const idle = review.idle.get(raw.key);
  const shown = channelWithKey(raw.key, review.channels)!;
  const corrected = correctedChannel(raw, adjustment);
  const change = (part: Adjustment): void => edit.adjust(raw.key, { ...adjustment, type: raw.type, ...part });
  const { filter, correction } = adjustment;
  return (
    <>
      {idle && <LeftOut message={idle} onRemove={() => edit.adjust(raw.key, { type: raw.type })} />}
      <div className="calculation-head">
        <p hidden={raw.type !== recorded.type}>
          {previewMoment(run)}: reads <Value value={preview?.[raw.key]} channel={raw} unit={unit} />
          {shown.replaces && (
            <>
              , shown as <Value value={preview?.[shown.key]} channel={shown} unit={unit} />
            </>
          )}
        </p>
        {review.problems.has(raw.key) && <p className="problem">{review.problems.get(raw.key)}</p>}
      </div>
      <div className="row wrap channel-looks">
        <Field label="Name">
          {(id) => (
            <input
              id={id}
              className="name-input"
              data-autofocus={props.takesFocus || undefined}
              maxLength={MAX_NAME_LENGTH}
              value={raw.name}
              onFocus={({ target }) => target.select()}
              onChange={({ target }) => edit.restyle(raw.key, { name: target.value })}
            />
          )}
        </Field>
        <ColorChoice value={raw.color} onChange={(color) => edit.restyle(raw.key, { color })} />
      </div>
      {recorded.type && (
        <SensorFields
          recorded={recorded}
          stage={stage}
          obstacle={correctionProblem(recorded, stream)}
          choice={edit.sensorOf(recorded)}
          consequence={consequenceOf(recorded, edit.originalOf(recorded), edit.sensorOf(recorded).sensor, adjustment)}
          onChange={(choice) => edit.chooseSensor(recorded, choice)}
        />
      )}
      {canScale(corrected) && <ScalingFields raw={raw} adjustment={adjustment} onChange={change} />}
      <CalibrationFields
        run={run}
        raw={corrected}
        canMeasure={!correction && raw.type === recorded.type}
        temperatureUnit={unit}
        reading={correction ? undefined : preview?.[raw.key]}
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
                The last {formatDuration(filter.readings * stream.intervalMs)} of the recording.
              </span>
            )}
          </div>
        )}
      </section>
    </>
  );
}
