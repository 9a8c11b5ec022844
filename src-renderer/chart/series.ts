import { shownChannels, type ChannelInfo, type RunInfo } from '../../src-shared/run/model';
import { conversionFor, type Conversion, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';

/** A channel as the chart shows it. */
export interface Series {
  /** Unique on the chart, which may hold the same channel of two runs. */
  id: string;
  run: string;
  channel: ChannelInfo;
  name: string;
  color: string;
  conversion: Conversion;
  intervalMs: number;
  /** Added to the channel's times to give the chart's. */
  shift: number;
  earlier: boolean;
  /** For a channel of the earlier run: the key of its like in the current one. */
  partner?: string;
}

export function seriesOf(run: string, info: RunInfo, unit: TemperatureUnit = info.temperatureUnit): Series[] {
  const intervals = new Map(
    info.streams.flatMap(({ channels, intervalMs }) => channels.map(({ key }) => [key, intervalMs] as const)),
  );
  return shownChannels(info.streams).map((channel) => ({
    id: channel.key,
    run,
    channel,
    name: channel.name,
    color: channel.color,
    conversion: conversionFor(channel, unit),
    intervalMs: intervals.get(channel.key)!,
    shift: 0,
    earlier: false,
  }));
}

/** Adds another run's series, each after and in the colour of the channel with its name, or else on its input. */
export function withEarlier(current: Series[], series: Series[], shift: number): Series[] {
  const earlier = series.map((own): Series => {
    const partner = current.find(({ name }) => name === own.name) ?? current.find(({ id }) => id === own.id);
    return {
      ...own,
      id: `earlier ${own.id}`,
      name: `${own.name} (earlier)`,
      color: partner?.color ?? own.color,
      shift,
      earlier: true,
      partner: partner?.id,
    };
  });
  const after = (id: string | undefined): Series[] => earlier.filter(({ partner }) => partner === id);
  return [...current.flatMap((own) => [own, ...after(own.id)]), ...after(undefined)];
}
