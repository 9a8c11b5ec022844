import { UsageError } from '../../../src-shared/basics/errors';
import { plural } from '../../../src-shared/basics/numbers';
import { FORMAT_NAMES, type FormatName } from '../../../src-shared/formats/export';
import type { Settings } from '../../../src-shared/settings/schema';
import type { ExportOrder } from '../../export/auto-export';
import { runJob } from '../../jobs/run-job';
import { tell } from '../output';

export const HEADLESS_FORMATS = FORMAT_NAMES.filter((format) => format !== 'pdf');

export function parseExportFlags(names: string[] = []): FormatName[] {
  return [...new Set(names)].map((name) => {
    const format = HEADLESS_FORMATS.find((each) => each === name);
    if (!format) throw new UsageError(`--export "${name}" is not known. Choose from: ${HEADLESS_FORMATS.join(', ')}.`);
    return format;
  });
}

export function withExports(settings: Settings, formats: FormatName[], liveCsv: boolean | undefined): Settings {
  const known = settings.autoExport ?? [];
  const added = formats.filter((format) => !known.some((entry) => entry.format === format));
  return {
    ...settings,
    ...(added.length > 0 && { autoExport: [...known, ...added.map((format) => ({ format }))] }),
    ...(liveCsv && { liveCsv: settings.liveCsv ?? {} }),
  };
}

export async function makeExport({ format, ...order }: ExportOrder): Promise<void> {
  if (format === 'pdf')
    return tell(
      'No PDF report was made: only the app can make one. Use --export html for the same report as a web page.',
    );
  const { rows } = await runJob('export', { ...order, format });
  tell(`Exported ${format === 'html' ? 'the report' : plural(rows, 'row')} to ${order.out}.`);
}
