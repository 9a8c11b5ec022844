import { shownChannels, type ChannelInfo, type RunInfo } from '../../src-shared/run/model';
import { conversionFor, type Conversion, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import type { Placement } from '../stores/view';

/** Lengths of ink and space in CSS pixels, for a colour's first, second and later uses. */
const DASHES = [[], [10, 4], [2, 3], [10, 3, 2, 3], [10, 3, 2, 3, 2, 3]];
const EARLIER_DASH = [5, 4];

/** A channel as the chart shows it. */
export interface Series {
  /** Unique on the chart, which may hold the same channel of two runs. */
  id: string;
  run: string;
  channel: ChannelInfo;
  name: string;
  color: string;
  dash: number[];
  placement: Placement;
  conversion: Conversion;
  intervalMs: number;
  /** Added to the channel's times to give the chart's. */
  shift: number;
  earlier: boolean;
  /** For a channel of the earlier run: its like in the current one. */
  partner?: Series;
  /** For a difference: the two series that it is between. */
  between?: [current: Series, earlier: Series];
}

export function seriesOf(
  run: string,
  info: Pick<RunInfo, 'streams' | 'temperatureUnit'>,
  placements: Record<string, Placement> = {},
): Series[] {
  const intervals = new Map(
    info.streams.flatMap(({ channels, intervalMs }) => channels.map(({ key }) => [key, intervalMs] as const)),
  );
  const places = new Map(Object.entries(placements));
  const uses = new Map<string, number>();
  return shownChannels(info.streams).map((channel) => {
    const use = uses.get(channel.color) ?? 0;
    uses.set(channel.color, use + 1);
    return {
      id: channel.key,
      run,
      channel,
      name: channel.name,
      color: channel.color,
      dash: DASHES[use % DASHES.length]!,
      placement: places.get(channel.key) ?? 'main',
      conversion: conversionFor(channel, info.temperatureUnit),
      intervalMs: intervals.get(channel.key)!,
      shift: 0,
      earlier: false,
    };
  });
}

/** Adds another run's series, each after and in the look of its partner: the one in `pairs`, with its name, or on its input. */
export function withEarlier(
  current: Series[],
  series: Series[],
  shift: number,
  pairs: Record<string, string> = {},
): Series[] {
  const earlier = series.map((own): Series => {
    const id = `earlier ${own.id}`;
    const partner =
      current.find((each) => each.id === pairs[id]) ??
      current.find(({ name }) => name === own.name) ??
      current.find((each) => each.id === own.id);
    const { color, dash, placement } = partner ?? own;
    return {
      ...own,
      id,
      name: `${own.name} (earlier)`,
      color,
      dash: dash.length > 0 ? dash : EARLIER_DASH,
      placement,
      shift,
      earlier: true,
      partner,
    };
  });
  const after = (own: Series | undefined): Series[] => earlier.filter(({ partner }) => partner === own);
  return [...current.flatMap((own) => [own, ...after(own)]), ...after(undefined)];
}

/** The channel as a difference of two of its readings, which takes no offset in °F or K. */
export function asDifference(channel: ChannelInfo): ChannelInfo {
  return channel.quantity === 'other' ? channel : { ...channel, quantity: 'difference' };
}

/** Whether the two can be subtracted, or held against one level. */
export function areAlike({ channel: a }: Series, { channel: b }: Series): boolean {
  return a.unit === b.unit && a.quantity === b.quantity;
}

/** This run less the earlier one, for each channel that is on show in both. */
export function differencesOf(shown: Series[], unit: TemperatureUnit): Series[] {
  return shown.flatMap((earlier): Series[] => {
    const { partner } = earlier;
    if (!partner || !shown.includes(partner) || !areAlike(partner, earlier)) return [];
    const channel = asDifference(partner.channel);
    return [
      {
        ...partner,
        id: `difference ${earlier.id}`,
        name: `${partner.name} − earlier`,
        channel,
        conversion: conversionFor(channel, unit),
        intervalMs: Math.max(partner.intervalMs, earlier.intervalMs),
        between: [partner, earlier],
      },
    ];
  });
}
