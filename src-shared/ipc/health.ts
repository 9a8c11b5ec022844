import { reply, runId } from './define';

export const healthRequests = {
  /** Each unit's stored scans, by stream key. Null where the run has no file to count them in. */
  'health.scans': { args: runId, reply: reply<Record<string, number> | null>() },
};
