import * as z from 'zod';

/** Stands for a reply's type. Replies come from the main process, so only arguments are checked at run time. */
export function reply<Reply = void>(): Reply {
  return undefined as Reply;
}

export const noArguments = z.undefined();

/** `live`, or the path of a recording that the main process has opened. */
export const runId = z.string().min(1).max(4096);

export const timeRange = z.object({ from: z.number(), to: z.number() });
