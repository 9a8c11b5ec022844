import { useEffect, useState } from 'react';
import { messageOf } from '../../src-shared/errors';
import type { RunDescription } from '../../src-shared/ipc/runs';
import { onPush, request } from '../bridge';

export interface RunProps extends RunDescription {
  run: string;
}

/** A run's details and events, kept current. Both are null until the first answer. */
export function useRun(run: string): { description: RunDescription | null; failure: string | null } {
  const [state, setState] = useState<ReturnType<typeof useRun>>({ description: null, failure: null });
  useEffect(() => {
    const load = (): void =>
      void request('run.describe', run).then(
        (description) => setState({ description, failure: null }),
        (error: unknown) => setState({ description: null, failure: messageOf(error) }),
      );
    load();
    return onPush('run.changed', (changed) => changed === run && load());
  }, [run]);
  return state;
}
