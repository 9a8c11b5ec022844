import { UsageError } from '../../../src-shared/basics/errors';
import { FORMAT_NAMES } from '../../../src-shared/formats/export';
import { plural } from '../../../src-shared/basics/numbers';
import type { AutoExportSettings } from '../../../src-shared/settings/auto-export';
import { AutoExport } from '../../export/auto-export';
import { runJob } from '../../jobs/run-job';
import type { Flags } from '../arguments';
import { tell } from '../output';
import type { RecordAddon } from './addon';

const HEADLESS_FORMATS = FORMAT_NAMES.filter((format) => format !== 'pdf');

const options = { export: { type: 'string', multiple: true }, 'live-csv': { type: 'boolean' } } as const;

export const autoExport: RecordAddon<typeof options> = {
  options,
  usage: [
    `--export FORMAT              export beside the recording when it ends: ${HEADLESS_FORMATS.join(', ')}; repeat it for more`,
    '--live-csv                   keep a CSV file beside the recording that grows during the run',
  ],

  amendSettings(settings, flags) {
    const known = settings.autoExport ?? [];
    const added = exportsFrom(flags).filter(({ format }) => !known.some((entry) => entry.format === format));
    return {
      ...settings,
      ...(added.length > 0 && { autoExport: [...known, ...added] }),
      ...(flags['live-csv'] && { liveCsv: settings.liveCsv ?? {} }),
    };
  },

  async attach(session, flags) {
    // A wrong format is refused before the units are opened.
    exportsFrom(flags);
    const exports = new AutoExport(session, {
      async export({ format, ...order }) {
        if (format === 'pdf') return tell('No PDF report was made: only the app can make one.');
        const { rows } = await runJob('export', { ...order, format });
        tell(`Exported ${plural(rows, 'row')} to ${order.out}.`);
      },
      failed(message) {
        tell(`tc08: ${message}`);
        process.exitCode = 1;
      },
      liveProblem: (message) => tell(message ?? 'The growing CSV file has caught up.'),
    });
    return () => exports.settled();
  },
};

function exportsFrom(flags: Flags<typeof options>): NonNullable<AutoExportSettings['autoExport']> {
  return [...new Set(flags.export)].map((name) => {
    const format = HEADLESS_FORMATS.find((each) => each === name);
    if (!format) throw new UsageError(`--export "${name}" is not known. Choose from: ${HEADLESS_FORMATS.join(', ')}.`);
    return { format };
  });
}
