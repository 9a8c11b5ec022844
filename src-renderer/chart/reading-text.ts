import { formatDuration } from '../../src-shared/time/duration';
import type { Reading } from '../../src-shared/chart/traces';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { formatValue } from '../format';
import type { Series } from './series';

/** A reading in the display unit, without the unit, or why there is none. */
export function readingText(reading: Reading | undefined, { channel }: Series, unit: TemperatureUnit): string {
  const value = reading?.value ?? NaN;
  if (Number.isFinite(value)) return formatValue(value, channel, unit);
  if (Number.isNaN(value)) return 'no reading';
  return value > 0 ? 'over-range' : 'under-range';
}

/** How far a reading lies from the time that heads it, such as `+120 ms`. Empty where it is at that time. */
export function offsetText(reading: Reading | undefined, time: number): string {
  const offset = reading ? reading.time - time : 0;
  return offset === 0 ? '' : `${offset > 0 ? '+' : '−'}${formatDuration(Math.abs(offset))}`;
}
