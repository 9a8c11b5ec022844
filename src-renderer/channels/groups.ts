import { referenceKey } from '../../src-shared/formula/references';
import { shownChannels, type ChannelInfo, type StreamInfo } from '../../src-shared/run/model';

export interface Group {
  key: string;
  title: string;
  /** Absent for the formulas, and for an imported table. */
  unit?: Pick<StreamInfo, 'key' | 'name'>;
  channels: ChannelInfo[];
}

/** The shown channels by the unit that measures them, and last the formulas. */
export function groupsOf(streams: readonly StreamInfo[]): Group[] {
  const shown = new Map(shownChannels(streams).map((channel) => [referenceKey(channel), channel]));
  const take = ({ key }: ChannelInfo): ChannelInfo[] => (shown.has(key) ? [shown.get(key)!] : []);
  const raw = streams.filter(({ derived }) => !derived);
  const isUnit = ({ channels }: StreamInfo): boolean => channels.some(({ input }) => input !== undefined);
  const rest = (key: string, title: string, own: StreamInfo[]): Group => ({
    key,
    title,
    channels: own.flatMap(({ channels }) => channels.flatMap(take)),
  });
  return [
    ...raw.filter(isUnit).map(({ key, name, channels }): Group => ({
      key,
      title: name ? `${name} · ${key}` : key,
      unit: { key, name },
      channels: channels.flatMap(take),
    })),
    rest(
      'imported',
      'Channels',
      raw.filter((stream) => !isUnit(stream)),
    ),
    rest(
      'formulas',
      'Formulas',
      streams.filter(({ derived }) => derived),
    ),
  ].filter(({ channels }) => channels.length > 0);
}
