import type { Input } from '../../src-shared/thermocouples/inputs';

/** A measurement in °C (mV for type X), or the reason why there is none. */
export type Reading = { state: 'ok'; value: number } | { state: 'over-range' | 'missing'; value: null };

/** `filled` is a missing reading that repeats the last measurement. It occurs only with `fillMissing`. */
export type StreamedReading = (Reading | { state: 'filled'; value: number }) & {
  /** The scan's time, or with `deskew` the moment of this input's conversion. */
  timeMs: number;
};

/** One reading of every input in use. */
export interface Readings<Each = Reading> {
  channels: Partial<Record<Input, Each>>;
  /** Absent only where it was switched off. */
  coldJunction?: Each;
}

export interface Scan extends Readings<StreamedReading> {
  /** Milliseconds on the unit's own clock. It keeps rising where the driver's counter wraps. */
  timeMs: number;
}
