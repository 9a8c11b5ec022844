export const THERMOCOUPLE_TYPES = ['B', 'E', 'J', 'K', 'N', 'R', 'S', 'T'] as const;
export type ThermocoupleType = (typeof THERMOCOUPLE_TYPES)[number];

/** What an input measures: a thermocouple, or X for millivolts. */
export const INPUT_TYPES = [...THERMOCOUPLE_TYPES, 'X'] as const;
export type InputType = (typeof INPUT_TYPES)[number];

export const COLD_JUNCTION = 0;
export const INPUTS = [1, 2, 3, 4, 5, 6, 7, 8] as const;
export type Input = (typeof INPUTS)[number];

export type MainsHz = 50 | 60;

export const MAX_UNITS = 64;
export const CONVERSION_MS = 100;
export const LONGEST_STREAM_INTERVAL_MS = 65_535;
/** How many readings of each channel the driver keeps. */
export const BUFFER_READINGS = 600;
export const INPUT_LIMIT_MV = 70;

/** What the unit can report for each type: °C, or mV for X. */
export const INPUT_RANGES: Record<InputType, readonly [low: number, high: number]> = {
  B: [20, 1820],
  E: [-270, 910],
  J: [-210, 1200],
  K: [-270, 1370],
  N: [-270, 1300],
  R: [-50, 1760],
  S: [-50, 1760],
  T: [-270, 400],
  X: [-INPUT_LIMIT_MV, INPUT_LIMIT_MV],
};

export function isInputType(text: string): text is InputType {
  return (INPUT_TYPES as readonly string[]).includes(text);
}

/** What a unit says about itself. */
export interface UnitInfo {
  serial: string;
  /** As the unit gives it, such as `14Mar24`. */
  calibrationDate: string;
  driverVersion: string;
  kernelDriverVersion: string;
  hardwareVersion: number;
  variant: number;
  simulated: boolean;
}
