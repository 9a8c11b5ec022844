import { accessSync, constants } from 'node:fs';
import { codeOf, messageOf } from '../../src-shared/basics/errors';

const VENDOR_ID = 0x0ce9;
const PRODUCT_IDS = [0x1000, 0x100d];

export interface PluggedUnit {
  /** Bus and address. It changes whenever the unit is plugged in again, and can when it is opened. */
  location: string;
  /** True only where the system is known to refuse this user. */
  denied: boolean;
}

/** The TC-08s on the USB bus, or why the bus cannot be listed. */
export type UsbSurvey = { units: PluggedUnit[] } | { unavailable: string };

function isDenied(location: string): boolean {
  if (process.platform !== 'linux') return false;
  try {
    accessSync(`/dev/bus/usb/${location}`, constants.R_OK | constants.W_OK);
    return false;
  } catch (error) {
    return codeOf(error) === 'EACCES';
  }
}

/** Lists without opening any device, so it cannot disturb a unit in use. It never rejects. */
export async function surveyUsb(): Promise<UsbSurvey> {
  try {
    const { usb } = await import('usb');
    const devices = (await usb.getDevices()) as unknown as {
      vendorId: number;
      productId: number;
      bus: string;
      address: number;
    }[];
    const locations = devices
      .filter(({ vendorId, productId }) => vendorId === VENDOR_ID && PRODUCT_IDS.includes(productId))
      .map(({ bus, address }) => [bus, address].map((part) => String(part).padStart(3, '0')).join('/'));
    return { units: locations.sort().map((location) => ({ location, denied: isDenied(location) })) };
  } catch (error) {
    // When its native part does not load, the package blames npm, whatever the cause.
    const text = messageOf(error);
    return { unavailable: text.includes('native binding') ? 'the USB module does not load on this system' : text };
  }
}
