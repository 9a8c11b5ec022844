import * as z from 'zod';
import type { PackedEnvelopes } from '../chart/envelopes';
import type { Pairs } from '../chart/pairs';
import type { RunEvent, RunInfo } from '../run/model';
import type { Reading } from '../chart/traces';
import { noArguments, reply, runId } from './define';

const range = { run: runId, from: z.number(), to: z.number() };
const channels = z.array(z.string()).max(5000);
const png = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected the bytes of a picture');

export const chartRequests = {
  'chart.traces': {
    args: z.object({ ...range, width: z.int().min(1).max(10_000), channels }),
    reply: reply<PackedEnvelopes>(),
  },
  'chart.nearest': { args: z.object({ run: runId, time: z.number(), channels }), reply: reply<Reading[]>() },
  'chart.pairs': {
    args: z.object({ ...range, x: z.string(), y: z.string(), rough: z.boolean().optional() }),
    reply: reply<{ pairs: Pairs; until: number }>(),
  },
  'chart.info': { args: runId, reply: reply<RunInfo>() },
  'chart.notes': { args: runId, reply: reply<RunEvent[]>() },
  /** Lets the chart read a run from the list of runs. Both of these reply with its path. */
  'compare.listed': { args: runId, reply: reply<string>() },
  /** The same for a file that the user picks, which is imported if it is no recording. Null if they cancel. */
  'compare.file': { args: noArguments, reply: reply<string | null>() },
  'chart.copy-picture': { args: png, reply: reply() },
  'chart.save-picture': { args: z.object({ run: runId, png }), reply: reply() },
};
