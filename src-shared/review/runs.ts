// What the list of runs says about each recording.
import * as z from 'zod';

/** A thumbnail is this many steps wide and high. */
export const THUMBNAIL = { width: 48, height: 40 };
/** The character that stands for step 0. */
export const FIRST_STEP = 48;

const thumbnail = z.object({
  /** A point is three characters: its column, and its lowest and highest reading. A space breaks the line. */
  traces: z.array(z.object({ color: z.string(), points: z.string() })),
  /** The columns that have one. */
  gaps: z.array(z.number()),
  alarms: z.array(z.number()),
});

export const runCard = z.object({
  title: z.string(),
  operator: z.string(),
  /** Null with no date or no scan. */
  startMs: z.number().nullable(),
  /** The same, as local time where it was recorded. */
  start: z.string().nullable(),
  durationMs: z.number(),
  channels: z.array(z.string()),
  simulated: z.boolean(),
  finished: z.boolean(),
  gaps: z.number(),
  gapMs: z.number(),
  alarms: z.number(),
  /** Null for a run that has not been judged. */
  verdict: z.enum(['pass', 'fail', 'cannot-tell']).nullable(),
  thumbnail,
});

export type Thumbnail = z.infer<typeof thumbnail>;
export type RunCard = z.infer<typeof runCard>;

/** With neither a card nor a problem, it has not been read yet. */
export interface ListedRun {
  path: string;
  card: RunCard | null;
  problem: string | null;
  /** The part of a note that the search found. */
  note?: string;
  /** It is listed only for having been opened, and so can be taken off the list. */
  removable: boolean;
}

export interface RunsPage {
  search: string;
  from: number;
  runs: ListedRun[];
  /** How many fit the search, and how many there are. */
  found: number;
  total: number;
  /** How many files are still to be read. */
  unread: number;
  /** The folder has not been listed yet. */
  looking: boolean;
  folder: string;
  folderProblem: string | null;
}
