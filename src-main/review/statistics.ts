import { clamp } from '../../src-shared/numbers';
import { ALL_TIME, isOutage, type TimeRange } from '../../src-shared/readings';
import { shownChannels } from '../../src-shared/run';
import { isProbe, type Band, type Statistics } from '../../src-shared/statistics';
import { conversionFor, FROM_CELSIUS, type TemperatureUnit } from '../../src-shared/units';
import { readRows } from '../recording/rows';
import type { ScanSource } from '../recording/scan-source';
import { ChannelAccumulator } from './channel-statistics';
import { SpreadAccumulator } from './spread';
import { streamsHolding } from './streams';

export interface StatisticsQuery {
  /** Keys. By default, every shown channel. Those that the run does not have are left out. */
  channels?: readonly string[];
  range?: TimeRange;
  band?: Band;
  /** By default, the run's own. */
  temperatureUnit?: TemperatureUnit;
}

/** Exact figures from every reading in the range, in constant memory. `onProgress` may throw to stop. */
export function computeStatistics(
  source: ScanSource,
  { channels: keys, range = ALL_TIME, band, temperatureUnit = source.info.temperatureUnit }: StatisticsQuery = {},
  onProgress: (fraction: number) => void = () => {},
): Statistics {
  const { info } = source;
  const all = info.streams.flatMap((stream) => stream.channels);
  const channels = keys?.flatMap((key) => all.find((each) => each.key === key) ?? []) ?? shownChannels(info.streams);
  const accumulators = new Map(
    channels.map((channel) => [
      channel.key,
      new ChannelAccumulator(
        channel,
        conversionFor(channel, temperatureUnit),
        band?.channels.includes(channel.key) ? band : undefined,
      ),
    ]),
  );
  const streams = streamsHolding(info, [...accumulators.keys()]);
  const probes = channels.filter((channel) => isProbe(channel, info.streams));
  const passes = streams.length + (probes.length > 1 ? 1 : 0);
  const from = Math.max(range.from, info.first ?? 0);
  const length = Math.min(range.to, info.last ?? 0) - from;
  const report = (pass: number, time: number): void =>
    onProgress((pass + clamp((time - from) / (length || 1), 0, 1)) / passes);

  const span = { from: Infinity, to: -Infinity };
  for (const [pass, stream] of streams.entries()) {
    let previous = -Infinity;
    for (const { times, columns } of source.blocks(stream.key, stream.channels, range)) {
      const steps = stepsBetween(previous, times, stream.intervalMs);
      stream.channels.forEach((key, column) => accumulators.get(key)!.add(times, steps, columns[column]!));
      previous = times.at(-1)!;
      span.from = Math.min(span.from, times[0]!);
      span.to = Math.max(span.to, previous);
      report(pass, previous);
    }
  }

  const spread = new SpreadAccumulator(probes.map(({ name }) => name));
  const compared = probes.length > 1 ? probes.map(({ key }) => key) : [];
  for (const block of readRows(source, compared, range)) {
    spread.add(block);
    report(streams.length, block.times.at(-1)!);
  }

  return {
    span: span.from <= span.to ? span : null,
    channels: [...accumulators.values()].map((accumulator) => accumulator.result()),
    spread: spread.result(FROM_CELSIUS[temperatureUnit]),
  };
}

function stepsBetween(before: number, times: Float64Array, intervalMs: number): Float64Array {
  const steps = new Float64Array(times.length);
  let previous = before;
  for (let index = 0; index < times.length; index++) {
    const time = times[index]!;
    if (!isOutage(previous, time, intervalMs)) steps[index] = time - previous;
    previous = time;
  }
  return steps;
}
