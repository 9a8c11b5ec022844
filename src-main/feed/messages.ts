import type { FeedAlarm } from '../../src-shared/formats/feed';
import type { RunEvent } from '../../src-shared/run/model';
import { convert, type Conversion } from '../../src-shared/thermocouples/temperature-units';

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

/** A stored value in the display unit, without the digits that a 32-bit float does not have. */
export function shownValue(stored: number, conversion: Conversion): number {
  return Number(convert(stored, conversion).toPrecision(7));
}

export function alarmMessage({ time, message, data }: RunEvent, simulated: boolean): FeedAlarm {
  const text = (field: string): string => String(data?.[field]);
  return {
    time: isoTime(time),
    alarm: text('alarm'),
    name: text('name'),
    severity: text('severity'),
    state: text('state'),
    message,
    simulated,
  };
}
