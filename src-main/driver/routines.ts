import type { InputType, MainsHz, UnitInfo } from '../../src-shared/inputs';

/** What one channel had waiting. Values follow src-shared/readings.ts; times are the unit's raw counter. */
export interface ChannelReadings {
  counters: number[];
  values: number[];
}

export interface BufferedReadings {
  /** One entry for each input asked for. */
  channels: ChannelReadings[];
  /** The driver's error code if reading failed part-way. What had been read by then is still here. */
  errorCode?: number;
}

export interface OpenProgress {
  percent: number;
  /** Null while opening goes on; 0 if there turned out to be no unit. */
  handle: number | null;
}

/** The vendor's routines without their out-pointers and status codes: a failure is a thrown `DriverError`. */
export interface Routines {
  /** False when there is no further unit. */
  openUnitAsync(): boolean;
  openUnitProgress(): OpenProgress;
  closeUnit(handle: number): void;
  stop(handle: number): void;
  setMains(handle: number, mainsHz: MainsHz): void;
  /** Null disables the input. On the cold junction, any type enables it. */
  setChannel(handle: number, input: number, type: InputType | null): void;
  minimumIntervalMs(handle: number): number;
  unitInfo(handle: number): UnitInfo;
  /** Returns the interval in force. */
  run(handle: number, intervalMs: number): number;
  /** Empties these inputs' buffers, in °C or mV. */
  readBuffered(handle: number, inputs: number[]): BufferedReadings;
}

/** One loaded copy of the routines, wherever it runs. Its handles mean nothing to another. */
export interface Backend {
  call<Name extends keyof Routines>(
    name: Name,
    ...args: Parameters<Routines[Name]>
  ): Promise<ReturnType<Routines[Name]>>;
  /** True once it has crashed, hung or been ended: every call then fails. */
  readonly ended: boolean;
  /** Ends it at once, whatever it is doing. */
  end(): Promise<void>;
}

export function invoke<Name extends keyof Routines>(
  routines: Routines,
  name: Name,
  args: Parameters<Routines[Name]>,
): ReturnType<Routines[Name]> {
  return Reflect.apply(routines[name], routines, args) as ReturnType<Routines[Name]>;
}
