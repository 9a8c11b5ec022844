import { compileScaling, signalChannel } from '../../src-shared/calculations/adjustment';
import { boardSignal, isBrokenLoop } from '../../src-shared/calculations/board';
import { calibrationCurve, lineThrough, tableCurve } from '../../src-shared/calculations/curves';
import { createEvaluator } from '../../src-shared/formula/evaluate';
import { firstAtOrAfter, isOutage, isOutOfRange, MISSING, OVER_RANGE } from '../../src-shared/run/readings';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { Adjustment, Scaling } from '../../src-shared/calculations/schema';

/** Stands for a signal that is out of range, to find which way a formula takes it. */
const FAR_BEYOND = 1e6;

/** Takes one channel's readings in time order. */
type Step = (value: number, time: number) => number;

/** Calibrates, scales and filters one channel. A reading that is missing or out of range stays so. */
export function createAdjuster(raw: ChannelInfo, adjustment: Adjustment, intervalMs: number): Step {
  const { calibration, board, scaling, filter } = adjustment;
  const steps: Step[] = [];
  if (calibration) steps.push(calibrationCurve(calibration));
  if (board) {
    steps.push((value) => boardSignal(board, value));
    steps.push((signal) => (isBrokenLoop(board, signal) ? MISSING : signal));
  }
  if (scaling) steps.push(scaler(scaling, signalChannel(raw, adjustment), intervalMs));
  if (filter) steps.push(smoother(filter, intervalMs));
  return (reading, time) => {
    let value = reading;
    for (let step = 0; step < steps.length && !Number.isNaN(value); step++) value = steps[step]!(value, time);
    return narrowed(value);
  };
}

function scaler(scaling: Scaling, signal: ChannelInfo, intervalMs: number): Step {
  if (scaling.kind === 'table') return tableCurve(scaling.points);
  const stepOf = (): Step => {
    if (scaling.kind === 'linear') return lineThrough(scaling.points);
    const evaluate = createEvaluator(compileScaling(scaling.expression, signal), intervalMs);
    return (value, time) => evaluate(time, [value]);
  };
  const scale = stepOf();
  // A scaling that falls turns a signal that is too high into a value that is too low.
  const [below, above] = [-FAR_BEYOND, FAR_BEYOND].map(
    (far) => (stepOf()(far, 0) - stepOf()(0, 0)) * Infinity || OVER_RANGE,
  );
  return (value, time) => (isOutOfRange(value) ? (value < 0 ? below! : above!) : scale(value, time));
}

/** Over the latest readings. It starts afresh after any break, so that old readings never leak into new ones. */
function smoother({ kind, readings }: NonNullable<Adjustment['filter']>, intervalMs: number): Step {
  const recent: number[] = [];
  const sorted: number[] = [];
  let previous = -Infinity;
  return (value, time) => {
    if (isOutOfRange(value)) return value;
    if (isOutage(previous, time, intervalMs)) recent.length = sorted.length = 0;
    previous = time;
    const dropped = recent.push(value) > readings ? recent.shift() : undefined;
    if (kind === 'mean') return recent.reduce((sum, each) => sum + each) / recent.length;
    if (dropped !== undefined) sorted.splice(firstAtOrAfter(sorted, dropped), 1);
    sorted.splice(firstAtOrAfter(sorted, value), 0, value);
    return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
  };
}

/** float32 halves a derived channel's size on disk. It is used where it keeps the three decimals of an export. */
export function narrowed(value: number): number {
  const size = Math.abs(value);
  return size < 4096 && size > 1e-30 ? Math.fround(value) : value;
}
