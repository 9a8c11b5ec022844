export { Tc08Error } from '../src-shared/errors';
export type { InputType, UnitInfo } from '../src-shared/inputs';
export type { Driver } from './driver/driver';
export { DriverError } from './driver/driver-error';
export { openDriver, type DriverOptions } from './driver/open-driver';
export type { Unit } from './driver/unit';
