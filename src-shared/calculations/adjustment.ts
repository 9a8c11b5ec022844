// One channel's correction, calibration, terminal board, scaling and filter: what they make of it, and whether they are sound.
import { compileFormula, formulaProblem, type CompiledFormula } from '../formula/formula';
import { adjustedKey } from '../formula/references';
import type { ChannelInfo } from '../run/model';
import { correctedChannel, describeCorrection } from './correction';
import type { Adjustment, Calibration, Point, Scaling } from './schema';
import { BOARDS, MV_PER_MA } from './board';
import { MAX_FILTER_READINGS } from './limits';

export function isAdjusted({ swapped, correction, calibration, board, scaling, filter }: Adjustment): boolean {
  return Boolean(swapped ?? correction ?? calibration ?? board ?? scaling ?? filter);
}

export function canScale(raw: ChannelInfo): boolean {
  return raw.quantity === 'other';
}

/** What a scaling reads, as the channel that its formula calls `[x]`. */
export function signalChannel(raw: ChannelInfo, { board }: Adjustment): ChannelInfo {
  return {
    key: 'x',
    name: 'x',
    color: raw.color,
    quantity: 'other',
    unit: board ? BOARDS[board.range].unit : raw.unit,
  };
}

export function compileScaling(expression: string, signal: ChannelInfo): CompiledFormula {
  return compileFormula({ expression }, [signal]);
}

/** The channel that is shown in place of the raw one. */
export function adjustedChannel(recorded: ChannelInfo, adjustment: Adjustment): ChannelInfo {
  const raw = correctedChannel(recorded, adjustment);
  const unit = adjustment.scaling?.unit ?? signalChannel(raw, adjustment).unit;
  return {
    ...raw,
    key: adjustedKey(raw.key),
    replaces: raw.key,
    unit,
    // A transmitter scaled to °C is a temperature like any other.
    quantity: adjustment.scaling && unit === '°C' ? 'temperature' : raw.quantity,
    derivation: describeAdjustment(recorded, { ...adjustment, swapped: recorded.earlierTypes && adjustment.swapped }),
  };
}

function describeAdjustment(raw: ChannelInfo, adjustment: Adjustment): string {
  const { swapped, correction, calibration, board, scaling, filter } = adjustment;
  const factor = board?.range === '4-20mA' ? ` (${board.mvPerMa ?? MV_PER_MA} mV per mA)` : '';
  const words = [
    correction && describeCorrection(raw, correction),
    calibration && describeCalibration(calibration, correctedChannel(raw, adjustment).unit),
    board && `terminal board ${BOARDS[board.range].label}${factor}`,
    scaling && describeScaling(scaling, signalChannel(raw, adjustment).unit),
    filter && `${filter.kind} of ${filter.readings} readings`,
    swapped && 'an earlier probe’s readings stay as they were',
  ]
    .filter(Boolean)
    .join('; ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function describeCalibration(calibration: Calibration, unit: string): string {
  if (calibration.kind !== 'offset')
    return `${calibration.kind} calibration ${describePoints(calibration.points, unit, unit)}`;
  return `offset ${calibration.offset < 0 ? '' : '+'}${amount(calibration.offset, unit)}`;
}

function describeScaling(scaling: Scaling, signalUnit: string): string {
  if (scaling.kind !== 'formula')
    return `${scaling.kind} scaling ${describePoints(scaling.points, signalUnit, scaling.unit)}`;
  return `scaled by ${scaling.expression}${signalUnit && `, with x in ${signalUnit}`}`;
}

function describePoints(points: readonly Point[], fromUnit: string, toUnit: string): string {
  return points.map(([from, to]) => `${amount(from, fromUnit)} → ${amount(to, toUnit)}`).join(', ');
}

function amount(value: number, unit: string): string {
  return `${Number(value.toPrecision(7))} ${unit}`.trim();
}

/** Also takes what is half typed into a dialog, where a number may be NaN. */
export function adjustmentProblem(raw: ChannelInfo, adjustment: Adjustment): string | null {
  const { calibration, board, scaling, filter } = adjustment;
  if ((board ?? scaling) && !canScale(correctedChannel(raw, adjustment)))
    return 'Only a millivolt input can be scaled.';
  if (board?.mvPerMa !== undefined && !(board.mvPerMa > 0)) return 'The millivolts per mA must be above zero.';
  if (filter && !(Number.isInteger(filter.readings) && filter.readings >= 2 && filter.readings <= MAX_FILTER_READINGS))
    return `A filter takes from 2 to ${MAX_FILTER_READINGS} readings.`;
  return (
    (calibration && calibrationProblem(calibration)) ??
    (scaling && scalingProblem(scaling, signalChannel(raw, adjustment))) ??
    null
  );
}

function calibrationProblem(calibration: Calibration): string | null {
  if (calibration.kind === 'offset')
    return Number.isFinite(calibration.offset) ? null : 'Enter the offset as a number.';
  const sorted = calibration.points.toSorted((a, b) => a[0] - b[0]);
  const rises = sorted.every((point, index) => index === 0 || point[1] > sorted[index - 1]![1]);
  return (
    pointsProblem(calibration.points, 'calibration') ??
    (rises ? null : 'In a calibration, a higher reading needs a higher true value. Check the points.')
  );
}

function scalingProblem(scaling: Scaling, signal: ChannelInfo): string | null {
  if (scaling.kind !== 'formula') return pointsProblem(scaling.points, 'scaling');
  const problem = formulaProblem(scaling, [signal]);
  if (problem) return problem;
  return compileScaling(scaling.expression, signal).inputs.length > 0 ? null : 'Use the signal, [x], in the formula.';
}

function pointsProblem(points: readonly Point[], what: string): string | null {
  if (!points.flat().every(Number.isFinite)) return `Enter both numbers of every ${what} point.`;
  const distinct = new Set(points.map(([from]) => from)).size === points.length;
  return distinct ? null : `Two ${what} points have the same reading. Change or remove one.`;
}
