// The one way in which a window loads from the main process.
import {
  keepPreviousData,
  notifyManager,
  QueryClient,
  useQuery,
  type QueryKey,
  type UseQueryResult,
} from '@tanstack/react-query';
import { useId, useState } from 'react';
import { messageOf } from '../src-shared/basics/errors';
import type { Reply, RequestArgs, RequestName } from '../src-shared/ipc/contract';
import { onPush, request } from './bridge';

// Its default, a timer, would cost a chart a frame.
notifyManager.setScheduler(queueMicrotask);

export const queries = new QueryClient({
  defaultOptions: { queries: { retry: false, refetchOnWindowFocus: false, networkMode: 'always', gcTime: 0 } },
});

export interface Loaded<Answer> {
  /** Null until the first answer, and after a failure. */
  answer: Answer | null;
  failure: string | null;
}

interface RequestOptions {
  enabled?: boolean;
  /** Asks again this long after each answer. */
  everyMs?: number;
  /** Gives the answer to the request before until this one's has come. */
  keepsLast?: boolean;
}

/** A key begins with the run that it is about, so that all of a run's answers are loaded again when it changes. */
export function keyOf<Name extends RequestName>(name: Name, args: RequestArgs<Name>): QueryKey {
  return [typeof args === 'string' ? args : (args as { run?: string } | undefined)?.run, name, args];
}

onPush('run.changed', (run) => {
  // An answer that is on its way was read before the change.
  void queries.cancelQueries({ queryKey: [run] }).then(() => queries.invalidateQueries({ queryKey: [run] }));
});

export function loadedOf<Answer>({ data, error }: UseQueryResult<Answer | null>): Loaded<Answer> {
  return error ? { answer: null, failure: messageOf(error) } : { answer: data ?? null, failure: null };
}

/** The answer to a request, kept current. */
export function useRequest<Name extends RequestName>(
  name: Name,
  args: RequestArgs<Name>,
  { enabled, everyMs, keepsLast }: RequestOptions = {},
): Loaded<Reply<Name>> {
  return loadedOf(
    useQuery<Reply<Name>>({
      queryKey: keyOf(name, args),
      queryFn: () => request<RequestName>(name, args) as Promise<Reply<Name>>,
      enabled,
      refetchInterval: everyMs,
      refetchIntervalInBackground: true,
      placeholderData: keepsLast ? keepPreviousData : undefined,
    }),
  );
}

/**
 * For what follows the pointer. It calls `ask` whenever that is a new function, but one call at a time, so those that
 * were overtaken are never made. The last answer stays until the next arrives.
 */
export function useLatest<Answer>(ask: () => Promise<Answer> | Answer | null): Loaded<Answer> {
  const [asked, setAsked] = useState({ ask, turn: 0 });
  const query = useQuery<Answer | null>({
    queryKey: ['latest', useId(), asked.turn],
    queryFn: () => asked.ask(),
    placeholderData: keepPreviousData,
    structuralSharing: false,
  });
  if (!query.isFetching && asked.ask !== ask) setAsked({ ask, turn: asked.turn + 1 });
  return loadedOf(query);
}
