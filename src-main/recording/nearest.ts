import { Tc08Error } from '../../src-shared/errors';
import { NO_PAIRS, thinPairs, type Pairs } from '../../src-shared/pairs';
import { concatBlocks, firstAtOrAfter, type Block, type TimeRange } from '../../src-shared/readings';
import type { StreamInfo } from '../../src-shared/run';
import { reachOf, type Reading } from '../../src-shared/traces';
import type { ScanSource } from './scan-source';

/** What one call reads at most, so that it never holds up acquisition. */
const SCANS_PER_SLICE = 100_000;

function readBlock(source: ScanSource, stream: StreamInfo, channels: string[], range: TimeRange): Block | null {
  const blocks = [...source.blocks(stream.key, channels, range)];
  return blocks.length > 0 ? concatBlocks(blocks) : null;
}

/** Of the scans on either side of `next`, the one nearer to `time`. */
function nearer(times: Float64Array, next: number, time: number): number {
  return next === times.length || (next > 0 && time - times[next - 1]! <= times[next]! - time) ? next - 1 : next;
}

/** Each channel's reading nearest to a time. A channel that was not being scanned then is left out. */
export function readNearest(source: ScanSource, time: number, channels: readonly string[]): Reading[] {
  const wanted = new Set(channels);
  return source.info.streams.flatMap((stream) => {
    const keys = stream.channels.map(({ key }) => key).filter((key) => wanted.has(key));
    const reach = reachOf(stream.intervalMs);
    const block = keys.length > 0 && readBlock(source, stream, keys, { from: time - reach, to: time + reach });
    if (!block) return [];
    const row = nearer(block.times, firstAtOrAfter(block.times, time), time);
    return keys.map((channel, column) => ({ channel, time: block.times[row]!, value: block.columns[column]![row]! }));
  });
}

/**
 * Pairs each reading of the slower channel with the other's nearest, over the first part of the range. `until` is
 * where that part ends: ask again from just after it.
 */
export function readPairs(
  source: ScanSource,
  { x, y, from, to }: TimeRange & { x: string; y: string },
): { pairs: Pairs; until: number } {
  const [slow, fast] = [x, y]
    .map((key) => ({ key, stream: streamOf(source, key) }))
    .sort((a, b) => b.stream.intervalMs - a.stream.intervalMs);
  const until = Math.min(to, from + SCANS_PER_SLICE * fast!.stream.intervalMs);
  const reach = reachOf(fast!.stream.intervalMs);
  const leading = readBlock(source, slow!.stream, [slow!.key], { from, to: until });
  const other = readBlock(source, fast!.stream, [fast!.key], { from: from - reach, to: until + reach });
  if (!leading || !other) return { pairs: NO_PAIRS, until };

  const make = (): Float64Array => new Float64Array(leading.times.length);
  const [times, own, matched] = [make(), make(), make()];
  let count = 0;
  for (let row = 0, next = 0; row < leading.times.length; row++) {
    const time = leading.times[row]!;
    while (next < other.times.length && other.times[next]! < time) next++;
    const match = nearer(other.times, next, time);
    times[count] = time;
    own[count] = leading.columns[0]![row]!;
    matched[count] = other.columns[0]![match]!;
    if (Math.abs(other.times[match]! - time) <= reach && Number.isFinite(own[count]! + matched[count]!)) count++;
  }
  const [xs, ys] = slow!.key === x ? [own, matched] : [matched, own];
  return {
    pairs: thinPairs({ times: times.slice(0, count), x: xs.slice(0, count), y: ys.slice(0, count), count }),
    until,
  };
}

function streamOf(source: ScanSource, channel: string): StreamInfo {
  const stream = source.info.streams.find(({ channels }) => channels.some(({ key }) => key === channel));
  if (!stream) throw new Tc08Error('no-channel', 'That channel is no longer in this run. Choose another.');
  return stream;
}
