import * as z from 'zod';
import { runCard } from '../../../src-shared/review/runs';

export const NOT_FOUND = 'Not found. Connect its drive, or open the file from where it is now.';
export const NO_ANSWER = 'Its drive does not answer. Connect it, and try again.';

/** What is known of one file. */
export const entrySchema = z.object({
  path: z.string(),
  modifiedMs: z.number(),
  /** Its size and time of change when it was read. Empty if it is to be read again. */
  stamp: z.string(),
  card: runCard.nullable(),
  problem: z.string().nullable(),
  /** Its description and its notes, a line each. */
  notes: z.string(),
  /** All that a search can find, folded. */
  words: z.string(),
});

export type Entry = z.infer<typeof entrySchema>;
export type FoundFile = Pick<Entry, 'path' | 'modifiedMs' | 'stamp'>;
