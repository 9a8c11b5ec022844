import { formatDuration, HOUR, SECOND } from '../time/duration';
import type { RecordingStatus } from './live';
import type { RunEvent } from './model';

/** A file that is this far behind counts as one that cannot be written. Less is a busy disk. */
export const UNSAVED_TOO_LONG_MS = 10 * SECOND;
const UNSAVED_WORTH_SHOWING_MS = 2 * SECOND;
const SHORT_OF_SPACE_MS = 48 * HOUR;

export interface GapTotals {
  count: number;
  totalMs: number;
  longestMs: number;
  reconnections: number;
}

export function isReconnection({ kind, end, data }: RunEvent): boolean {
  return kind === 'gap' && data?.cause === 'disconnected' && typeof end === 'number';
}

/** A warning, if the disk will be full within two days and before the run ends. */
export function spaceWarning({ spaceLeftMs, endTime, writeProblem }: RecordingStatus, now: number): string | null {
  if (writeProblem || spaceLeftMs === null) return null;
  if (spaceLeftMs >= Math.min(SHORT_OF_SPACE_MS, (endTime ?? Infinity) - now)) return null;
  const left =
    spaceLeftMs < HOUR ? 'less than an hour' : `about ${formatDuration(Math.floor(spaceLeftMs / HOUR) * HOUR)}`;
  return `The disk is nearly full: it has room for ${left} of recording. Free some space.`;
}

/** Such as `not saved for 12 s`. Null while the file is keeping up. */
export function unsavedText({
  unsavedMs,
  writeProblem,
}: Pick<RecordingStatus, 'unsavedMs' | 'writeProblem'>): string | null {
  if (!writeProblem && unsavedMs < UNSAVED_WORTH_SHOWING_MS) return null;
  return `not saved for ${formatDuration(Math.max(SECOND, unsavedMs - (unsavedMs % SECOND)))}`;
}

export function writeWarning({ writeProblem, heldFraction }: RecordingStatus): string | null {
  if (!writeProblem) return null;
  return heldFraction < 1
    ? `${writeProblem} Readings are being held in memory, and will be written as soon as that is possible.`
    : `${writeProblem} Memory for held readings has run out: new readings are being lost.`;
}

/** Where one trouble repeats, it buries the others in a list of all events. */
export function needsSummary(troubles: readonly Recurrence[]): boolean {
  return troubles.some(({ count }) => count > 2);
}

/** `Once, 28 min`, or `190 times`. */
export function howOften({ count, totalMs }: Pick<Recurrence, 'count' | 'totalMs'>): string {
  const times = count === 1 ? 'Once' : `${count.toLocaleString('en-US')} times`;
  return totalMs > 0 ? `${times}, ${formatDuration(totalMs)}` : times;
}

/** One trouble, however often it came. */
export interface Recurrence {
  first: RunEvent;
  count: number;
  lastTime: number;
  /** Of those that have ended. */
  totalMs: number;
  hasEnded: boolean;
}
