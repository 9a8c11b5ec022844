import * as z from 'zod';
import { FORMAT_NAMES, FORMATS, MAX_DECIMALS, MAX_INTERVAL_MS, TIME_STYLES, unusedBy } from '../formats/export';
import { AGGREGATES } from '../review/statistics';
import { TEMPERATURE_UNITS } from '../thermocouples/temperature-units';

export const exportStyleSchema = z.strictObject({
  intervalMs: z.int().min(1).max(MAX_INTERVAL_MS).optional(),
  statistics: z.array(z.enum(AGGREGATES)).min(1).max(AGGREGATES.length).optional(),
  temperatureUnit: z.enum(TEMPERATURE_UNITS).optional(),
  decimals: z.int().min(0).max(MAX_DECIMALS).optional(),
  time: z.enum(TIME_STYLES).optional(),
  separator: z.enum(['comma', 'semicolon', 'tab']).optional(),
  decimalMark: z.enum(['point', 'comma']).optional(),
});

const autoExportSchema = exportStyleSchema.extend({ format: z.enum(FORMAT_NAMES) }).superRefine((entry, context) => {
  for (const part of unusedBy(entry.format, entry))
    context.addIssue({ code: 'custom', path: [part], message: `does not apply to ${FORMATS[entry.format].label}` });
  if (entry.statistics && !entry.intervalMs && entry.format !== 'picolog')
    context.addIssue({ code: 'custom', path: ['statistics'], message: 'needs "intervalMs"' });
});

export const autoExportFields = {
  /** Made beside the recording when a run ends. */
  autoExport: z.array(autoExportSchema).max(10).optional(),
  /** A CSV file beside the recording that grows during the run. */
  liveCsv: exportStyleSchema.omit({ intervalMs: true, statistics: true }).optional(),
};

export type AutoExportSettings = z.output<z.ZodObject<typeof autoExportFields>>;
