import type { PlannedFormula } from '../../../src-shared/calculations/formula-channels';
import type { LiveStatus } from '../../../src-shared/run/live';
import type { Batch } from '../../../src-shared/run/readings';
import type { ChannelInfo, StreamInfo } from '../../../src-shared/run/model';
import type { TemperatureUnit } from '../../../src-shared/thermocouples/temperature-units';
import type { Steady } from '../../../src-shared/time/steady-time';

/** `between` is back inside the limit but not by the hysteresis. `unknown` is a missing reading. */
export type Verdict = 'beyond' | 'between' | 'normal' | 'unknown';

export type Judge = (time: number, verdict: Verdict) => void;

/** The channels that are being monitored, and the unit in which to speak of them. */
export interface Scene {
  streams: readonly StreamInfo[];
  formulas: readonly PlannedFormula[];
  unit: TemperatureUnit;
  steady: Steady;
}

export interface Detector {
  readonly channels: readonly ChannelInfo[];
  /** Gives a verdict on each new scan in turn, and one on the present if scans have stopped coming. */
  check(batches: readonly Batch[], status: LiveStatus, judge: Judge): void;
  /** What the last verdict of `beyond` rests on. */
  explain(): { cause: string; channels: string[] };
}

export function locate({ streams }: Scene, { key }: ChannelInfo): { stream: StreamInfo; column: number } {
  const stream = streams.find(({ channels }) => channels.some((channel) => channel.key === key))!;
  return { stream, column: stream.channels.findIndex((channel) => channel.key === key) };
}

/** The keys of the units' inputs from which these channels come. */
export function inputsBehind(channels: readonly ChannelInfo[], { formulas }: Scene): string[] {
  const keys = new Set(channels.map(({ key, replaces }) => replaces ?? key));
  // Each comes after those that it reads.
  for (const { channel, compiled } of formulas.toReversed())
    if (keys.delete(channel.key)) for (const { key, replaces } of compiled.inputs) keys.add(replaces ?? key);
  return [...keys];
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
