import type { Format } from '../format';
import { writeNewFile } from '../new-file';
import { outlineOf, reportOf } from '../report/report';
import { planTable } from '../table';

/** The report as one page that needs no other file. It has no rows. */
export const webPage: Format = {
  plan: (source, options, onProgress) => planTable(source, 'html', options, onProgress),
  preview: outlineOf,
  write(table, path) {
    writeNewFile(path, (append) => append(Buffer.from(reportOf(table).page)));
    return 0;
  },
};
