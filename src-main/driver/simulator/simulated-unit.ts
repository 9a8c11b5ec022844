import {
  BUFFER_READINGS,
  COLD_JUNCTION,
  CONVERSION_MS,
  INPUTS,
  LONGEST_STREAM_INTERVAL_MS,
  type InputType,
  type MainsHz,
} from '../../../src-shared/thermocouples/inputs';
import { clamp } from '../../../src-shared/basics/numbers';
import { isOutOfRange, MISSING } from '../../../src-shared/run/readings';
import { DriverError, VENDOR_CODE } from '../driver-error';
import type { BufferedReadings, ChannelReadings, SingleReadings } from '../routines';
import { FrontEnd, type Probe } from './front-end';
import { LegacyChannel } from './legacy-channel';

const DESKEW_STEP_MS = { 50: 68, 60: 81.6 } as const;
// °C, °F, K and °R as the vendor's library computes them. Its last two are wrong.
const SCALES = [
  [1, 0],
  [1.8, 32],
  [1, 273],
  [1.8, -427.67],
] as const;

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

interface Channel {
  input: number;
  type: InputType;
  filter: number;
  buffer: ChannelReadings;
  legacy?: LegacyChannel;
}

/** One unit from its opening to its closing. Scans are made when they are next looked at, each for its own time. */
export class SimulatedUnit {
  lost = false;
  stalled = false;
  lastError = 0;
  private mainsHz: MainsHz = 50;
  private family: 'current' | 'legacy' | undefined;
  /** In the order of conversion. */
  private channels: Channel[] = [];
  private readonly fitted: (InputType | undefined)[] = [];
  private stream: Stream | undefined;
  private cycle = 0;
  private readonly frontEnd: FrontEnd;

  constructor(
    readonly serial: string,
    seed: number,
    private readonly oscillator: Oscillator,
    /** By input. */
    private readonly probes: readonly (Probe | undefined)[],
    private readonly now: () => number,
  ) {
    this.frontEnd = new FrontEnd(seed);
  }

  setMains(mainsHz: MainsHz): void {
    this.requirePresent();
    this.reset();
    this.mainsHz = mainsHz;
  }

  /** A filter marks the call as a legacy one. */
  setChannel(input: number, type: InputType | null, filter?: number): void {
    this.join(filter === undefined ? 'current' : 'legacy');
    this.reset();
    this.channels = this.channels.filter((channel) => channel.input !== input);
    if (!type) return;
    this.channels.push({ input, type, filter: filter ?? 0, buffer: { counters: [], values: [] } });
    this.channels.sort((a, b) => a.input - b.input);
  }

  minimumIntervalMs(): number {
    const { channels } = this;
    if (channels.length === 0) throw this.failure(VENDOR_CODE.NO_CHANNELS_SET);
    const hiddenColdJunction = channels[0]!.input !== COLD_JUNCTION && channels.some(({ type }) => type !== 'X');
    return CONVERSION_MS * (channels.length + (hiddenColdJunction ? 1 : 0));
  }

  run(wantedMs: number): number {
    this.join('current');
    for (const { input, type } of this.channels) this.fitted[input] ??= type;
    return this.begin(wantedMs);
  }

  stop(): void {
    this.catchUp();
    this.stream = undefined;
  }

  /** How long a single reading will take. Throws where one cannot be taken. */
  singleMs(): number {
    this.join('current');
    this.requirePresent();
    if (this.stream) throw this.failure(VENDOR_CODE.INCORRECT_MODE);
    return this.minimumIntervalMs();
  }

  getSingle(scale: number): SingleReadings {
    this.singleMs();
    if (this.stalled) throw this.failure(VENDOR_CODE.NOT_RESPONDING);
    const [factor, offset] = SCALES[scale]!;
    this.frontEnd.beginScan(this.now());
    const single = { values: [this.frontEnd.coldJunction, ...INPUTS.map(() => MISSING)], overflowMask: 0 };
    for (const channel of this.channels) {
      let value = this.measure(channel);
      if (isOutOfRange(value)) {
        single.overflowMask |= 1 << (channel.input - 1);
        value = this.frontEnd.clamped;
      }
      single.values[channel.input] = channel.type === 'X' ? value : Math.fround(value * factor + offset);
    }
    return single;
  }

  readBuffered(inputs: number[], deskew: boolean): BufferedReadings {
    const refuse = (errorCode: number): BufferedReadings => ({
      channels: inputs.map(() => ({ counters: [], values: [] })),
      errorCode: (this.lastError = errorCode),
    });
    if (this.lost) return refuse(VENDOR_CODE.COMMUNICATION);
    if (this.family === 'legacy') return refuse(VENDOR_CODE.INCORRECT_MODE);
    const positions = inputs.map((input) => this.channels.findIndex((channel) => channel.input === input));
    if (positions.includes(-1)) return refuse(VENDOR_CODE.INVALID_PARAMETER);
    this.catchUp();
    const channels = positions.map((position): ChannelReadings => {
      const channel = this.channels[position]!;
      const { counters, values } = channel.buffer;
      channel.buffer = { counters: [], values: [] };
      const offset = Math.floor(position * DESKEW_STEP_MS[this.mainsHz]);
      return { counters: deskew ? counters.map((counter) => (counter + offset) | 0) : counters, values };
    });
    return { channels };
  }

  legacyRun(): void {
    this.setChannel(COLD_JUNCTION, 'K', 0);
    this.begin(0);
    for (const channel of this.channels)
      channel.legacy = new LegacyChannel(channel.type === 'X' ? 1000 : 100, channel.filter);
  }

  legacyGetTemp(input: number, filtered: boolean): number {
    this.legacyCycle();
    const legacy = this.channels.find((channel) => channel.input === input)?.legacy;
    if (!legacy) throw this.failure(VENDOR_CODE.INVALID_PARAMETER);
    return filtered ? legacy.median : legacy.latest;
  }

  legacyCycle(): number {
    this.join('legacy');
    this.requirePresent();
    this.catchUp();
    return this.cycle;
  }

  /** Makes the scans that are due. Call it before a probe changes, so that the change does not reach into the past. */
  catchUp(): void {
    const { stream } = this;
    if (!stream || this.stalled || this.lost) return;
    const period = stream.intervalMs / (1 + this.oscillator.driftPpm / 1e6);
    const due = Math.floor((this.now() - stream.nextScanAt) / period) + 1;
    if (due <= 0) return;
    for (let scan = Math.max(0, due - BUFFER_READINGS); scan < due; scan++) {
      this.frontEnd.beginScan(stream.nextScanAt + scan * period);
      const counter = (stream.nextCounter + scan * stream.intervalMs) | 0;
      for (const channel of this.channels) {
        if (channel.legacy) channel.legacy.add(this.measure(channel));
        else {
          channel.buffer.counters.push(counter);
          channel.buffer.values.push(this.measure(channel));
        }
      }
    }
    for (const { buffer } of this.channels) {
      const overrun = buffer.values.length - BUFFER_READINGS;
      if (overrun > 0) for (const list of [buffer.counters, buffer.values]) list.splice(0, overrun);
    }
    this.cycle += due;
    stream.nextScanAt += due * period;
    stream.nextCounter += due * stream.intervalMs;
    // The batch that crosses 2^31 runs negative, and the next one starts at exactly 0.
    if (stream.nextCounter - stream.intervalMs >= 2 ** 31) stream.nextCounter = 0;
  }

  private begin(wantedMs: number): number {
    this.requirePresent();
    const minimum = this.minimumIntervalMs();
    const intervalMs = clamp(wantedMs, minimum, LONGEST_STREAM_INTERVAL_MS);
    this.reset();
    this.lastError = this.cycle = 0;
    this.stream = { intervalMs, nextScanAt: this.now() + minimum, nextCounter: this.oscillator.counterStartMs };
    return intervalMs;
  }

  private reset(): void {
    this.stream = undefined;
    for (const channel of this.channels) channel.buffer = { counters: [], values: [] };
  }

  private measure({ input, type }: Channel): number {
    if (input === COLD_JUNCTION) return this.frontEnd.coldJunction;
    return this.frontEnd.measure(input, type, this.fitted[input] ?? type, this.probes[input]);
  }

  private join(family: 'current' | 'legacy'): void {
    if ((this.family ??= family) !== family) throw this.failure(VENDOR_CODE.INCORRECT_MODE);
  }

  private requirePresent(): void {
    if (this.lost) throw this.failure(VENDOR_CODE.COMMUNICATION);
  }

  private failure(code: number): DriverError {
    this.lastError = code;
    return new DriverError(code);
  }
}
