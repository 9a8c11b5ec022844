// A run's own checks, which are part of its settings, and the verdict that is kept with them.
import * as z from 'zod';
import { Tc08Error } from '../../src-shared/basics/errors';
import type { CheckResults } from '../../src-shared/checks/results';
import type { CheckSet } from '../../src-shared/checks/model';
import { checkSetSchema } from '../../src-shared/checks/schema';
import { checkChanges } from '../../src-shared/checks/words';
import { describeIssues } from '../../src-shared/settings/schema';
import type { Annotations } from '../recording/annotate';
import { historyEntry } from '../recording/history';
import type { RecordingReader } from '../recording/reader';

/** Raise it when a change to the checks would alter a result that has been stored. */
const METHOD = 1;

const holder = z.object({ checks: checkSetSchema.optional() }).nullable();

export function storedChecks(reader: RecordingReader): CheckSet | undefined {
  const stored = holder.safeParse(reader.settings());
  if (stored.success) return stored.data?.checks;
  throw new Tc08Error(
    'bad-settings',
    `The checks in ${reader.path} cannot be read (${describeIssues(stored.error)}). A newer TC-08 Recorder may have made them.`,
  );
}

/** Whatever could alter a verdict adds a scan or an entry to the history. */
function basisOf(reader: RecordingReader): string {
  const [latest] = reader.history({ newestFirst: true });
  return JSON.stringify([METHOD, reader.info.last, reader.info.finished, latest?.id]);
}

/** The results that were stored, unless the run has changed since. */
export function storedResults(reader: RecordingReader): CheckResults | undefined {
  const stored = reader.verdict() as { basis: string; results: CheckResults } | null;
  return stored?.basis === basisOf(reader) ? stored.results : undefined;
}

export function keeping(reader: RecordingReader, results: CheckResults): Annotations {
  return { verdict: { basis: basisOf(reader), results } };
}

/** What gives a run other checks, and says so in its history. Null takes them away. */
export function replacing(old: CheckSet | undefined, checks: CheckSet | null, reason?: string): Annotations {
  return { checks, history: checkChanges(old, checks ?? undefined).map((change) => historyEntry(change)), reason };
}
