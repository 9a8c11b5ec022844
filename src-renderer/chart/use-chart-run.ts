import { useCallback, useMemo } from 'react';
import { SECOND } from '../../src-shared/time/duration';
import { LIVE } from '../../src-shared/ipc/names';
import { elapsedZero, type RunInfo } from '../../src-shared/run/model';
import { request } from '../bridge';
import { fileName } from '../format';
import { useView } from '../stores/view';
import type { ChartView } from './chart-view';
import type { Bounds } from './navigation';
import { seriesOf, withEarlier, type Series } from './series';
import type { Extent } from './use-extent';
import { useLatest } from '../query';

export interface EarlierRun {
  path: string;
  info: RunInfo;
}

interface ChartRun {
  earlier: EarlierRun | null;
  all: Series[];
  bounds: Bounds;
  /** Why the earlier run is not drawn. */
  earlierProblem: string | null;
}

/** A run's series and bounds, with those of the run that is laid under it. */
export function useChartRun(run: string, info: RunInfo, extent: Extent, view: ChartView): ChartRun {
  const earlierPath = view.earlier;
  const placements = useView(run, (shared) => shared.placements);
  const { answer, failure } = useLatest(
    useCallback(
      async () => earlierPath && { path: earlierPath, info: await request('chart.info', earlierPath) },
      [earlierPath],
    ),
  );
  const loaded = answer && answer.path === earlierPath ? answer : null;
  const earlier = loaded?.info.first === null ? null : loaded;
  const shift = earlier ? extent.zero - elapsedZero(earlier.info) + view.slideMs : 0;
  const all = useMemo(() => {
    const current = seriesOf(run, info, placements);
    if (!earlier) return current;
    return withEarlier(
      current,
      seriesOf(earlier.path, { ...earlier.info, temperatureUnit: info.temperatureUnit }),
      shift,
      view.pairs,
    );
  }, [run, info, placements, earlier, shift, view.pairs]);

  const from = Math.min(extent.from, earlier ? earlier.info.first! + shift : Infinity);
  const to = Math.max(extent.to, earlier ? earlier.info.last! + shift : -Infinity, from + SECOND);
  const intervalMs = Math.min(...info.streams.map((stream) => stream.intervalMs));
  return {
    all,
    earlier,
    bounds: { whole: { from, to }, end: extent.to, live: run === LIVE, intervalMs },
    earlierProblem: failure ?? (loaded && !earlier ? `${fileName(loaded.path)} has no readings.` : null),
  };
}
