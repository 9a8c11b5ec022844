// What choosing a channel's sensor does, which depends on whether its input can still be changed.
import { BOARD_RANGES } from '../../src-shared/calculations/limits';
import type { Adjustment } from '../../src-shared/calculations/schema';
import type { ChannelInfo } from '../../src-shared/run/model';
import { INPUT_TYPES, isInputType, type InputType } from '../../src-shared/thermocouples/inputs';

export type Sensor = InputType | (typeof BOARD_RANGES)[number];

export const SENSORS: Sensor[] = [...INPUT_TYPES, ...BOARD_RANGES];

export type Stage = 'monitoring' | 'recording' | 'saved';

export interface SensorChoice {
  sensor: Sensor;
  reversed: boolean;
  /** In mid-run: it was this type all along, so the readings so far are corrected. */
  fromStart: boolean;
}

export function choiceOf({ type }: ChannelInfo, { correction, board }: Adjustment): SensorChoice {
  return {
    sensor: correction?.type ?? board?.range ?? type!,
    reversed: correction?.reversed ?? false,
    fromStart: correction !== undefined,
  };
}

export function isThermocouple(sensor: Sensor): boolean {
  return isInputType(sensor) && sensor !== 'X';
}

/** A column of temperatures cannot go on in millivolts. */
export function canChoose(sensor: Sensor, { type }: ChannelInfo, stage: Stage): boolean {
  return stage === 'monitoring' || type === 'X' || isThermocouple(sensor);
}

/** The input's type and its adjustment. `recorded` and `before` are as they were when the editor opened. */
export function applySensor(
  { sensor, reversed, fromStart }: SensorChoice,
  recorded: ChannelInfo,
  before: Adjustment,
  stage: Stage,
): { type: InputType; adjustment: Adjustment } {
  const real = isInputType(sensor) ? sensor : 'X';
  const old = choiceOf(recorded, before);
  const canRetype = stage === 'monitoring' || (stage === 'recording' && recorded.type !== 'X');
  const type = canRetype && sensor !== old.sensor ? real : recorded.type!;
  // A calibration is of one probe, and a scaling of one signal.
  const kept = sensor === old.sensor ? before : { filter: before.filter };
  const hasOtherPast = stage !== 'monitoring' && (type !== recorded.type || recorded.earlierTypes !== undefined);
  const needsCorrection = real !== type || reversed || (fromStart && hasOtherPast);
  const correction = real !== 'X' && needsCorrection ? { type: real, ...(reversed && { reversed }) } : undefined;
  const board = isInputType(sensor) ? undefined : (kept.board ?? { range: sensor });
  return { type, adjustment: { ...kept, type, correction, board } };
}
