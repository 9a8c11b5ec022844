import * as z from 'zod';
import type { UnitInfo } from '../thermocouples/inputs';
import { settingsSchema } from '../settings/schema';
import { noArguments, reply } from './define';

/** Why a list of units is empty or incomplete, and what to do. */
export interface Diagnosis {
  kind: 'driver' | 'no-unit' | 'no-permission' | 'in-use' | 'failed';
  title: string;
  text: string;
  /** For a terminal. */
  command?: string;
}

export interface DeviceList {
  units: UnitInfo[];
  problem: Diagnosis | null;
}

const converter = z.enum(['usb', 'simulated']);

export const setupRequests = {
  'setup.discover': { args: converter, reply: reply<DeviceList>() },
  /** A text that changes whenever one of the converter's units is plugged in or out. */
  'setup.plugged': { args: converter, reply: reply<string>() },
  'setup.apply': { args: settingsSchema, reply: reply() },
  /** Goes back to monitoring, which a search for units stops. */
  'setup.cancel': { args: noArguments, reply: reply() },
};

export interface SetupPushes {
  'setup.progress': { found: UnitInfo[]; percent: number };
}
