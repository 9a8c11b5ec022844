import type { Batch } from '../../src-shared/readings';
import type { StreamInfo } from '../../src-shared/run';
import type { Settings } from '../../src-shared/settings/schema';

/** Computes calibrated, scaled, filtered and formula channels from raw scans, as they arrive. */
export interface Deriver {
  /** The derived streams, each marked `derived`. Empty when the settings ask for nothing. */
  streams: StreamInfo[];
  /** Takes one poll's raw batches, often none, and the present time. Returns the derived scans that are now known. */
  derive(raw: readonly Batch[], now: number): Batch[];
  /** Returns what was still waiting for another unit's scan. */
  flush(): Batch[];
}

export function createDeriver(_settings: Settings, _rawStreams: readonly StreamInfo[]): Deriver {
  return { streams: [], derive: () => [], flush: () => [] };
}
