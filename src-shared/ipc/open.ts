import * as z from 'zod';
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  TIME_UNITS,
  type ImportOptions,
  type ImportQuestion,
  type ImportReport,
} from '../formats/import';
import { noArguments, reply } from './define';

/** What the user is being asked about an import, or has asked to see. `file` is a name without its folder. */
export type ImportDialog = { id: number; file: string } & (
  { question: ImportQuestion } | { report: ImportReport; recording: string; options: ImportOptions }
);

const importOptions = z.strictObject({
  allStatistics: z.boolean().optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimal: z.enum(DECIMAL_MARKS).optional(),
  timeUnit: z.enum(TIME_UNITS).optional(),
  intervalMs: z.int().positive().optional(),
  timeZone: z.string().max(100).optional(),
}) satisfies z.ZodType<ImportOptions>;

export const openRequests = {
  'file.open': { args: noArguments, reply: reply() },
  'file.dropped': { args: z.array(z.string().min(1).max(4096)), reply: reply() },
  'import.dialog': { args: noArguments, reply: reply<ImportDialog | null>() },
  /** Options import the file with them; null closes the dialog. */
  'import.answer': { args: z.object({ id: z.int(), options: importOptions.nullable() }), reply: reply() },
};

export interface OpenPushes {
  'import.dialog': ImportDialog | null;
}
