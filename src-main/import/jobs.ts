import type { ImportOutcome, TableSummary } from '../../src-shared/formats/import';
import type { ImportRequest, StudyRequest } from './import-file';

export const importJobs = {
  import: async (request: ImportRequest, onProgress: (fraction: number) => void): Promise<ImportOutcome> =>
    (await import('./import-file')).importFile(request, onProgress),
  studyImport: async (request: StudyRequest, onProgress: (fraction: number) => void): Promise<TableSummary | null> =>
    (await import('./import-file')).studyFile(request, onProgress),
};
