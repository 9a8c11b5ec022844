import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { RunsPage } from '../../src-shared/review/runs';
import { request } from '../bridge';
import { loadedOf, useRequest, type Loaded } from '../query';

/** Rows are asked for in steps of this many, with a step to spare on each side. */
const STEP = 20;
const ASK_AGAIN_MS = { reading: 100, read: 1000, drives: 5000 };

/** The part of the list around the rows on screen, kept current for as long as it is shown. */
export function useRuns(search: string, firstRow: number, rows: number): Loaded<RunsPage> & { reload(): void } {
  useRequest('runs.refresh', undefined, { everyMs: ASK_AGAIN_MS.drives });
  const from = Math.max(0, Math.floor(firstRow / STEP) - 1) * STEP;
  const query = { search, from, count: (Math.max(1, Math.ceil(rows / STEP)) + 3) * STEP };
  const page = useQuery({
    queryKey: ['runs.list', query],
    queryFn: () => request('runs.list', query),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state: { data } }) =>
      data?.looking || data?.unread ? ASK_AGAIN_MS.reading : ASK_AGAIN_MS.read,
  });
  return { ...loadedOf(page), reload: () => void page.refetch() };
}
