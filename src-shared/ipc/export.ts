import * as z from 'zod';
import { FORMAT_NAMES, type CsvStyle, type ExportPreview, type ExportStyle, type FormatName } from '../formats/export';
import { autoExportFields, exportStyleSchema } from '../settings/auto-export';
import { noArguments, reply, runId } from './define';

const exportArguments = z.object({
  run: runId,
  format: z.enum(FORMAT_NAMES),
  options: exportStyleSchema.extend({
    range: z.object({ from: z.number(), to: z.number() }).optional(),
    channels: z.array(z.string()).max(20_000).optional(),
  }),
});

export interface ExportDefaults {
  /** What this computer's Excel expects. */
  excel: CsvStyle;
  /** The format of the last export, and the style last used with each. */
  format: FormatName;
  styles: Partial<Record<FormatName, ExportStyle>>;
}

export const exportRequests = {
  'export.defaults': { args: noArguments, reply: reply<ExportDefaults>() },
  'export.preview': { args: exportArguments, reply: reply<ExportPreview>() },
  /** Asks for the file's name, and starts. False if the user gave none. */
  'export.start': { args: exportArguments, reply: reply<boolean>() },
  'export.automate': { args: z.object(autoExportFields), reply: reply() },
};
