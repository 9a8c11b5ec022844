import { formatDuration } from '../../src-shared/time/duration';
import { stateOf } from '../../src-shared/run/readings';
import type { Reading } from '../../src-shared/chart/traces';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { formatValue } from '../format';
import type { Series } from './series';

/** A reading in the display unit, without the unit, or why there is none. */
export function readingText(reading: Reading | undefined, { channel }: Series, unit: TemperatureUnit): string {
  const state = reading ? stateOf(reading.value) : 'missing';
  return state === 'ok'
    ? formatValue(reading!.value, channel, unit)
    : state === 'missing'
      ? 'no reading'
      : 'over-range';
}

/** How far a reading lies from the time that heads it, such as `+120 ms`. Empty where it is at that time. */
export function offsetText(reading: Reading | undefined, time: number): string {
  const offset = reading ? reading.time - time : 0;
  return offset === 0 ? '' : `${offset > 0 ? '+' : '−'}${formatDuration(Math.abs(offset))}`;
}
