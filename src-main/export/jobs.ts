import { exportRecording, makeReport, previewExport } from './export-recording';

export const exportJobs = { export: exportRecording, 'export preview': previewExport, report: makeReport };
