import * as z from 'zod';
import type { GapTotals, Recurrence } from '../run/health';
import type { RunEvent } from '../run/model';
import type { Unseen } from '../run/unseen';
import { noArguments, reply, runId, timeRange } from './define';

export const healthRequests = {
  /** Each unit's stored scans, by stream key. Null where the run has no file to count them in. */
  'health.scans': { args: runId, reply: reply<Record<string, number> | null>() },
  'health.gaps': {
    args: z.object({
      run: runId,
      range: timeRange.optional(),
      until: z.number(),
      kind: z.enum(['gap', 'pause']).optional(),
    }),
    reply: reply<Record<string, GapTotals>>(),
  },
  'health.incidents': {
    args: z.object({
      run: runId,
      kinds: z.array(z.string()).max(50).optional(),
      skip: z.int().min(0),
      count: z.int().max(1000),
    }),
    reply: reply<{ events: RunEvent[]; total: number }>(),
  },
  'health.recurrences': { args: runId, reply: reply<Recurrence[]>() },
  'unseen.get': { args: noArguments, reply: reply<Unseen[]>() },
  /** Opens the oldest file with trouble that has not been looked at. Replies with its run. */
  'unseen.open': { args: noArguments, reply: reply<string>() },
  'unseen.seen': { args: runId, reply: reply() },
};

export interface HealthPushes {
  unseen: Unseen[];
}
