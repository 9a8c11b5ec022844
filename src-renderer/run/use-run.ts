import { useEffect, useState } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import type { RunDescription } from '../../src-shared/ipc/tabs';
import { onPush, request } from '../bridge';

export interface RunProps extends RunDescription {
  run: string;
}

interface Described {
  description: RunDescription | null;
  failure: string | null;
}

/** What came with the run that is about to be shown. It is used once, and only while it is current. */
let handed: { run: string; description: RunDescription } | null = null;
onPush('run.shown', (shown) => (handed = shown));
onPush('run.changed', (run) => run === handed?.run && (handed = null));

/** A run's details and events, kept current. Both are null until the first answer. */
export function useRun(run: string): Described {
  const [state, setState] = useState<Described>(() => ({
    description: handed?.run === run ? handed.description : null,
    failure: null,
  }));
  const [first] = useState(state.description);
  useEffect(() => {
    const load = (): void =>
      void request('run.describe', run).then(
        (description) => setState({ description, failure: null }),
        (error: unknown) => setState({ description: null, failure: messageOf(error) }),
      );
    if (handed?.description !== first) load();
    handed = null;
    return onPush('run.changed', (changed) => changed === run && load());
  }, [run, first]);
  return state;
}
