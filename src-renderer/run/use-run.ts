import { useQuery } from '@tanstack/react-query';
import { SECOND } from '../../src-shared/time/duration';
import type { RunDescription } from '../../src-shared/ipc/tabs';
import { onPush, request } from '../bridge';
import { keyOf, loadedOf, queries } from '../query';

export interface RunProps extends RunDescription {
  run: string;
}

// A run that is about to be shown comes with its description, which waits this long to be taken up.
const HANDED_MS = SECOND;

onPush('run.shown', ({ run, description }) => {
  const queryKey = keyOf('run.describe', run);
  queries.setQueryDefaults(queryKey, { gcTime: HANDED_MS });
  queries.setQueryData(queryKey, description);
});

/** A run's details and events, kept current. Both are null until the first answer. */
export function useRun(run: string): { description: RunDescription | null; failure: string | null } {
  const { answer, failure } = loadedOf(
    useQuery({
      queryKey: keyOf('run.describe', run),
      queryFn: () => request('run.describe', run),
      staleTime: HANDED_MS,
    }),
  );
  return { description: answer, failure };
}
