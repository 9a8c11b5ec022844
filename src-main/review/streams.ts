import type { RunInfo } from '../../src-shared/run/model';

export interface StreamPart {
  key: string;
  intervalMs: number;
  /** The keys asked for that are in this stream. */
  channels: string[];
}

/** The streams that hold these channels. */
export function streamsHolding(info: RunInfo, channels: readonly string[]): StreamPart[] {
  const wanted = new Set(channels);
  return info.streams
    .map(({ key, intervalMs, channels: own }) => ({
      key,
      intervalMs,
      channels: own.map((channel) => channel.key).filter((channel) => wanted.has(channel)),
    }))
    .filter((part) => part.channels.length > 0);
}
