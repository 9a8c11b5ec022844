import type { PlannedFormula } from '../../../src-shared/calculations/formula-channels';
import type { LiveStatus } from '../../../src-shared/run/live';
import type { Batch } from '../../../src-shared/run/readings';
import type { ChannelInfo, StreamInfo } from '../../../src-shared/run/model';
import type { TemperatureUnit } from '../../../src-shared/thermocouples/temperature-units';

/** `between` is back inside the limit but not by the hysteresis. `unknown` is a missing reading. */
export type Verdict = 'beyond' | 'between' | 'normal' | 'unknown';

export type Judge = (time: number, verdict: Verdict) => void;

/** The channels that are being monitored, and the unit in which to speak of them. */
export interface Scene {
  streams: readonly StreamInfo[];
  formulas: readonly PlannedFormula[];
  unit: TemperatureUnit;
}

export interface Detector {
  /** Gives a verdict on each new scan in turn, and one on the present if scans have stopped coming. */
  check(batches: readonly Batch[], status: LiveStatus, judge: Judge): void;
  /** What the last verdict of `beyond` rests on. */
  explain(): { cause: string; channels: string[] };
}

export function locate({ streams }: Scene, { key }: ChannelInfo): { stream: StreamInfo; column: number } {
  const stream = streams.find(({ channels }) => channels.some((channel) => channel.key === key))!;
  return { stream, column: stream.channels.findIndex((channel) => channel.key === key) };
}

export function isSilent({ readouts }: LiveStatus, { key }: ChannelInfo): boolean {
  const state = readouts[key]?.state;
  return state === 'missing' || state === 'disconnected';
}

/** `excess` is how far the value is past the limit. */
export function verdictOn(excess: number, hysteresis: number = 0): Verdict {
  if (Number.isNaN(excess)) return 'unknown';
  if (excess > 0) return 'beyond';
  return excess <= -hysteresis ? 'normal' : 'between';
}
