import * as z from 'zod';
import type { UnitInfo } from '../thermocouples/inputs';
import { noArguments, reply } from './define';

export const devicesRequests = {
  /** The units that the app has open. */
  'devices.list': { args: noArguments, reply: reply<UnitInfo[]>() },
  /** With `check`, monitoring pauses while a unit is tested. `trace` asks where to save the driver's calls. */
  'devices.report': { args: z.object({ check: z.boolean(), trace: z.boolean().optional() }), reply: reply<string>() },
  /** The driver file that the user chose, if any. */
  'devices.library': { args: noArguments, reply: reply<string | null>() },
  /** False when the user cancelled. */
  'devices.choose-library': { args: noArguments, reply: reply<boolean>() },
  'devices.forget-library': { args: noArguments, reply: reply() },
  'devices.open-downloads': { args: noArguments, reply: reply() },
  'devices.copy': { args: z.string().max(100_000), reply: reply() },
};

export interface DevicesPushes {
  /** The assumption that is being tried. */
  'devices.checking': string;
}
