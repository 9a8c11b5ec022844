import { COLD_JUNCTION, CONVERSION_MS, INPUT_RANGES, type InputType } from '../../../src-shared/inputs';
import { clamp } from '../../../src-shared/numbers';
import { OVER_RANGE } from '../../../src-shared/readings';
import { DriverError } from '../driver-error';
import type { BufferedReadings, ChannelReadings } from '../routines';
import { coldJunctionCelsius, noiseSource, probeCelsius, signalMillivolts } from './lab';

const BUFFER_READINGS = 600;
const LONGEST_INTERVAL_MS = 65_535;
const NO_CHANNELS_SET = 2;
const INVALID_PARAMETER = 3;
const COMMUNICATION = 16;

export interface Oscillator {
  /** How fast the unit's clock runs against the computer's. */
  driftPpm: number;
  /** The counter's value at the first scan. */
  counterStartMs: number;
}

interface Stream {
  intervalMs: number;
  nextScanAt: number;
  nextCounter: number;
}

/** One unit from its opening to its closing. `now` is the simulator's time, in milliseconds. */
export class SimulatedUnit {
  lost = false;
  stalled = false;
  private readonly types = new Map<number, InputType>();
  private stream: Stream | undefined;
  private readonly noise: () => number;

  constructor(
    readonly serial: string,
    seed: number,
    private readonly oscillator: Oscillator,
  ) {
    this.noise = noiseSource(seed);
  }

  requirePresent(): void {
    if (this.lost) throw new DriverError(COMMUNICATION);
  }

  setChannel(input: number, type: InputType | null): void {
    this.stop();
    if (type) this.types.set(input, type);
    else this.types.delete(input);
  }

  minimumIntervalMs(): number {
    if (this.types.size === 0) throw new DriverError(NO_CHANNELS_SET);
    const hiddenColdJunction = !this.types.has(COLD_JUNCTION) && [...this.types.values()].some((type) => type !== 'X');
    return CONVERSION_MS * (this.types.size + (hiddenColdJunction ? 1 : 0));
  }

  run(wantedMs: number, now: number): number {
    this.requirePresent();
    const minimum = this.minimumIntervalMs();
    const intervalMs = clamp(wantedMs, minimum, LONGEST_INTERVAL_MS);
    this.stream = { intervalMs, nextScanAt: now + minimum, nextCounter: this.oscillator.counterStartMs };
    return intervalMs;
  }

  stop(): void {
    this.stream = undefined;
  }

  readBuffered(inputs: number[], now: number): BufferedReadings {
    const channels = inputs.map((): ChannelReadings => ({ counters: [], values: [] }));
    if (this.lost) return { channels, errorCode: COMMUNICATION };
    if (inputs.some((input) => !this.types.has(input))) return { channels, errorCode: INVALID_PARAMETER };
    const stream = this.stream;
    if (!stream || this.stalled) return { channels };

    const period = stream.intervalMs / (1 + this.oscillator.driftPpm / 1e6);
    const due = Math.floor((now - stream.nextScanAt) / period) + 1;
    for (let scan = Math.max(0, due - BUFFER_READINGS); scan < due; scan++) {
      inputs.forEach((input, column) => {
        channels[column]!.counters.push((stream.nextCounter + scan * stream.intervalMs) | 0);
        channels[column]!.values.push(this.measure(input, stream.nextScanAt + scan * period));
      });
    }
    if (due <= 0) return { channels };
    stream.nextScanAt += due * period;
    stream.nextCounter += due * stream.intervalMs;
    // The batch that crosses 2^31 runs negative, and the next one starts at exactly 0.
    if (stream.nextCounter - stream.intervalMs >= 2 ** 31) stream.nextCounter = 0;
    return { channels };
  }

  private measure(input: number, at: number): number {
    if (input === COLD_JUNCTION) return Math.fround(coldJunctionCelsius(at) + 0.005 * this.noise());
    const type = this.types.get(input)!;
    const value =
      type === 'X' ? signalMillivolts(input, at) + 0.001 * this.noise() : probeCelsius(input, at) + 0.02 * this.noise();
    const [low, high] = INPUT_RANGES[type];
    return value < low || value > high ? OVER_RANGE : Math.fround(value);
  }
}
