import { DRIVER_ERRORS, UNKNOWN_DRIVER_ERROR } from './vendor-errors';
import { Tc08Error } from '../../src-shared/basics/errors';

/** A failure that the driver reported with one of the vendor's error codes. */
export class DriverError extends Tc08Error {
  override name = 'DriverError';
  /** The vendor's name for the code, without `USBTC08_ERROR_`. */
  readonly vendorName: string;
  readonly meaning: string;
  readonly remedy: string;

  constructor(readonly vendorCode: number) {
    const { name, meaning, remedy } = DRIVER_ERRORS[vendorCode] ?? UNKNOWN_DRIVER_ERROR;
    super('driver', `${meaning} ${remedy} (Driver error ${vendorCode}, ${name}.)`);
    this.vendorName = name;
    this.meaning = meaning;
    this.remedy = remedy;
  }
}

/** The vendor's codes that this program raises or looks for. */
export const VENDOR_CODE = {
  INVALID_HANDLE: -1,
  NO_CHANNELS_SET: 2,
  INVALID_PARAMETER: 3,
  INCORRECT_MODE: 5,
  ENUMERATION_INCOMPLETE: 6,
  NOT_RESPONDING: 7,
  CONFIG_FAIL: 9,
  THREAD_FAIL: 11,
  OLD_COMMUNICATION: 15,
  COMMUNICATION: 16,
} as const;
