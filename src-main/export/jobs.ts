import { exportRecording } from './export-recording';

export const exportJobs = { export: exportRecording };
