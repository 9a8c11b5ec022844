import type { ImportOutcome } from '../../src-shared/formats/import';
import type { ImportRequest } from './import-file';

export const importJobs = {
  import: async (request: ImportRequest, onProgress: (fraction: number) => void): Promise<ImportOutcome> =>
    (await import('./import-file')).importFile(request, onProgress),
};
