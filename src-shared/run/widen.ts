import type { StreamInfo } from './model';
import { MISSING, type Batch } from './readings';

/** Scans from before some channels were added, with an empty column for each of those. */
export function widened(
  batches: readonly Batch[],
  before: readonly StreamInfo[],
  after: readonly StreamInfo[],
): Batch[] {
  const keysOf = (streams: readonly StreamInfo[]): Map<string, string[]> =>
    new Map(streams.map(({ key, channels }) => [key, channels.map((channel) => channel.key)]));
  const [old, current] = [keysOf(before), keysOf(after)];
  return batches.flatMap(({ stream, times, columns }) => {
    const [had, has] = [old.get(stream), current.get(stream)];
    if (!had || !has) return [];
    const empty = (): Batch['times'] => new Float64Array(times.length).fill(MISSING);
    return { stream, times, columns: has.map((key) => columns[had.indexOf(key)] ?? empty()) };
  });
}
