// What belongs to one probe. The types are written out, so that the library's need no other package.
import type { THERMOCOUPLE_TYPES } from '../thermocouples/inputs';

export type Point = [number, number];

export interface Correction {
  type: (typeof THERMOCOUPLE_TYPES)[number];
  reversed?: boolean;
}

export type Calibration = { kind: 'offset'; offset: number } | { kind: 'two-point' | 'table'; points: Point[] };

export interface ProbeAdjustment {
  correction?: Correction;
  calibration?: Calibration;
}
