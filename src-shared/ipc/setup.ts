import * as z from 'zod';
import type { UnitInfo } from '../inputs';
import { settingsSchema } from '../settings/schema';
import { noArguments, reply } from './define';

export interface DeviceList {
  units: UnitInfo[];
  /** Why the list is empty or incomplete, and what to do. */
  problem: { title: string; text: string } | null;
}

export const setupRequests = {
  'setup.discover': { args: z.enum(['usb', 'simulated']), reply: reply<DeviceList>() },
  'setup.apply': { args: settingsSchema, reply: reply() },
  /** Goes back to monitoring, which a search for units stops. */
  'setup.cancel': { args: noArguments, reply: reply() },
};

export interface SetupPushes {
  'setup.progress': { found: UnitInfo[]; percent: number };
}
