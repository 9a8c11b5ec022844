import { compileFormula, typedFormula, type CompiledFormula, type Formula } from '../formula/formula';
import { FormulaError } from '../formula/formula-error';
import { referenceKey } from '../formula/references';
import { shownChannels, type ChannelInfo, type StreamInfo } from '../run/model';
import type { Condition } from './schema';
import {
  conversionFor,
  convert,
  FROM_CELSIUS,
  type Conversion,
  type TemperatureUnit,
} from '../thermocouples/temperature-units';

export type MeasuredCondition = Exclude<Condition, { type: 'formula' | 'no-data' }>;

/** The shown channels, by the key that alarms use: an input keeps it when it is calibrated. */
export function watchableChannels(streams: readonly StreamInfo[]): Map<string, ChannelInfo> {
  return new Map(shownChannels(streams).map((channel) => [referenceKey(channel), channel]));
}

export function limitsProblem(when: Condition): string | null {
  if (when.type === 'band' && when.low >= when.high) return 'The lower limit must be below the upper limit.';
  if (when.type === 'band' && 2 * (when.hysteresis ?? 0) >= when.high - when.low)
    return 'The hysteresis must be less than half the band, or the alarm could never clear.';
  if (when.type === 'rate' && when.direction === 'either' && (when.hysteresis ?? 0) >= when.limit)
    return 'The hysteresis must be less than the limit, or the alarm could never clear.';
  return null;
}

/** Whether the limits still mean what they did when they were set. */
export function unitFits(when: MeasuredCondition, channel: ChannelInfo): boolean {
  return when.unit === undefined || when.unit === channel.unit;
}

type Measure = Pick<ChannelInfo, 'unit' | 'quantity'>;

/** How to show a channel's levels, the steps between them, and its rates of change. */
export function conversionsOf(channel: Measure, unit: TemperatureUnit): Record<'level' | 'step' | 'rate', Conversion> {
  const level = conversionFor(channel, unit);
  const step = { ...level, offset: 0 };
  return { level, step, rate: { ...step, unit: `${level.unit}/min` } };
}

export function amount(stored: number, conversion: Conversion, digits: number = 7): string {
  // Rounding first hides what converting to °C and back leaves, as in 0 °F.
  const shown = Number(Number(convert(stored, conversion).toFixed(9)).toPrecision(digits));
  return `${shown} ${conversion.unit}`.trim();
}

const RATE_VERBS = { rising: 'rising', falling: 'falling', either: 'changing' } as const;

/** `above 250 °C` */
function describeLimits(when: MeasuredCondition, channel: Measure, unit: TemperatureUnit): string {
  const { level, rate } = conversionsOf(channel, unit);
  if (when.type === 'band') return `outside ${amount(when.low, level)} to ${amount(when.high, level)}`;
  if (when.type === 'rate') return `${RATE_VERBS[when.direction]} faster than ${amount(when.limit, rate)}`;
  return `${when.type === 'high' ? 'above' : 'below'} ${amount(when.limit, level)}`;
}

/** Compiles a formula that is to be true or false. Throws a `FormulaError` if it is no such thing. */
export function compileCondition(formula: Formula, channels: readonly ChannelInfo[]): CompiledFormula {
  const compiled = compileFormula(formula, channels);
  const whole = { start: 0, end: formula.expression.length };
  if (compiled.inputs.length === 0) throw new FormulaError('It reads no channel. Name one, as in [Oven] > 250.', whole);
  if (compiled.result.kind !== 'condition')
    throw new FormulaError('It must be true or false: compare something, as in [Oven] > 250.', whole);
  return compiled;
}

/** The condition in words, which names an alarm that has no name of its own. */
export function describeCondition(
  when: Condition,
  { streams, unit }: { streams: readonly StreamInfo[]; unit: TemperatureUnit },
): string {
  if (when.type === 'formula') {
    const written = when.temperatureUnit ?? 'C';
    const typed = typedFormula(when, shownChannels(streams));
    return written === unit ? typed : `${typed} (in ${FROM_CELSIUS[written].unit})`;
  }
  if (when.channel === undefined) return 'No data';
  const channel = watchableChannels(streams).get(when.channel);
  const name = channel?.name ?? when.channel.replace(/^(.+):(\d)$/, 'Input $2 of $1');
  if (when.type === 'no-data') return `No data from ${name}`;
  const measure = channel && unitFits(when, channel) ? channel : { unit: when.unit ?? '', quantity: 'other' as const };
  return `${name} ${describeLimits(when, measure, unit)}`;
}
