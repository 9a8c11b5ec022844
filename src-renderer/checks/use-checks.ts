import { useQuery } from '@tanstack/react-query';
import { create } from 'zustand';
import type { CheckResults } from '../../src-shared/checks/results';
import type { CheckSet } from '../../src-shared/checks/model';
import { LIVE } from '../../src-shared/ipc/names';
import { onPush, request } from '../bridge';
import { keyOf, loadedOf, queries, useRequest, type Loaded } from '../query';
import { useLive } from '../stores/live';
import { changeView } from '../stores/view';

onPush('checks.live', (results) => queries.setQueryData(keyOf('checks.results', LIVE), results));
onPush('checks.show', showChecks);

export function showChecks(run: string): void {
  changeView(run, { page: 'checks' });
}

/** Undefined until it is known whether the run has any. */
export function useCheckSet(run: string): { set: CheckSet | null | undefined; failure: string | null } {
  const live = useLive(({ settings }) => settings?.checks);
  const { answer, failure } = useRequest('checks.get', run, { enabled: run !== LIVE });
  return { set: run === LIVE ? (live ?? null) : answer?.checks, failure };
}

/** While a recording is being judged again it has no results, since the last ones may be of other checks. */
export function useCheckResults(run: string): Loaded<CheckResults | null> {
  const query = useQuery({ queryKey: keyOf('checks.results', run), queryFn: () => request('checks.results', run) });
  return query.isFetching && run !== LIVE ? { answer: null, failure: null } : loadedOf(query);
}

/** The check that a run's chart shows, by its place in the list. The chart goes to its stretch once. */
export const useCharted = create<Record<string, { index: number; reached: boolean } | undefined>>(() => ({}));

export function showOnChart(run: string, index: number): void {
  useCharted.setState({ [run]: { index, reached: false } });
  changeView(run, { page: 'chart' });
}

export function clearChart(run: string): void {
  useCharted.setState({ [run]: undefined });
}
