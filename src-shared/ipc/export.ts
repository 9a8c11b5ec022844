import { reply, runId } from './define';

export const exportRequests = {
  'file.export': { args: runId, reply: reply() },
};

export interface ExportPushes {}
