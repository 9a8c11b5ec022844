import type { InputType, MainsHz, UnitInfo } from '../../src-shared/thermocouples/inputs';

/** What one channel had waiting. Values follow src-shared/run/readings.ts; times are the unit's raw counter. */
export interface ChannelReadings {
  counters: number[];
  values: number[];
}

export interface BufferedReadings {
  /** One entry for each input asked for. */
  channels: ChannelReadings[];
  /** The driver's error code if reading failed part-way. What had been read by then is still here. */
  errorCode?: number;
  /** When the reading began and ended, by `sharedNow`, where a call can wait long behind others. */
  span?: { from: number; to: number };
}

/** Milliseconds on the monotonic clock that all of this computer's processes share. */
export function sharedNow(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

export interface OpenProgress {
  percent: number;
  /** Null while opening goes on; 0 if there turned out to be no unit. */
  handle: number | null;
}

export interface SingleReadings {
  /** By input, as the driver gives them: an over-range input holds a clamped number. */
  values: number[];
  overflowMask: number;
}

export interface LibraryInfo {
  /** Null for the simulator. */
  path: string | null;
  version: string;
  /** The routines that this build lacks. */
  missing: string[];
}

/** What the legacy routines give for over-range, for a dropped reading, and before the first scan. */
export const LEGACY_NO_VALUE = 2_147_483_647;

/** The vendor's routines without their out-pointers and status codes: a failure is a thrown `DriverError`. */
export interface Routines {
  library(): LibraryInfo;
  /** Blocks until the unit is open. 0 when there is no further unit. */
  openUnit(): number;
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
  infoLine(handle: number, line: number): string;
  formattedInfo(handle: number): string;
  /** Handle 0 asks about the last attempt to open. */
  lastError(handle: number): number;
  /** `scale` is the vendor's number for a temperature unit. Only 0 (°C) and 1 (°F) can be trusted. */
  getSingle(handle: number, scale: number): SingleReadings;
  /** Returns the interval in force. */
  run(handle: number, intervalMs: number): number;
  /** Empties these inputs' buffers, in °C or mV. */
  readBuffered(handle: number, inputs: number[], deskew: boolean): BufferedReadings;
  legacySetChannel(handle: number, input: number, type: InputType | null, filter: number): void;
  legacyRun(handle: number): void;
  /** In 0.01 °C, or µV. */
  legacyGetTemp(handle: number, input: number, filtered: boolean): number;
  legacyColdJunction(handle: number): number;
  legacyCycle(handle: number): number;
  legacyVersion(handle: number): number;
  legacyDriverVersion(): number;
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

type AfterHandle<Name extends keyof Routines> =
  Parameters<Routines[Name]> extends [number, ...infer Rest] ? Rest : never;

/** Calls a routine on one unit. */
export type UnitCall = <Name extends keyof Routines>(
  name: Name,
  ...args: AfterHandle<Name>
) => Promise<ReturnType<Routines[Name]>>;

export function callsOn(backend: Backend, handle: () => number): UnitCall {
  return async (name, ...args) => backend.call(name, ...([handle(), ...args] as never));
}

export function invoke<Name extends keyof Routines>(
  routines: Routines,
  name: Name,
  args: Parameters<Routines[Name]>,
): ReturnType<Routines[Name]> {
  return Reflect.apply(routines[name], routines, args) as ReturnType<Routines[Name]>;
}
