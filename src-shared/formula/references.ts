import type { ChannelInfo } from '../run/model';
import { FormulaError, type Span } from './formula-error';

/** A channel in square brackets. A `]` in its name is written twice. */
export const REFERENCE = /\[((?:[^\]]|\]\])*)\]/g;

export function bracketed(name: string): string {
  return `[${name.replaceAll(']', ']]')}]`;
}

export function unescaped(inside: string): string {
  return inside.replaceAll(']]', ']').trim();
}

/** The key by which settings refer to a channel. It stays the same when the channel is calibrated or scaled. */
export function referenceKey(channel: Pick<ChannelInfo, 'key' | 'replaces'>): string {
  return channel.replaces ?? channel.key;
}

/** The key of the channel that is shown in place of a raw one. */
export function adjustedKey(key: string): string {
  return `${key}/adjusted`;
}

export function channelWithKey(key: string, channels: readonly ChannelInfo[]): ChannelInfo | undefined {
  return channels.find((channel) => referenceKey(channel) === key);
}

/** Capitals count only where two names differ in nothing else. */
export function channelsNamed(name: string, channels: readonly ChannelInfo[]): ChannelInfo[] {
  const exact = channels.filter((channel) => channel.name === name);
  return exact.length > 0 ? exact : channels.filter((channel) => channel.name.toLowerCase() === name.toLowerCase());
}

export function findChannel(name: string, span: Span, channels: readonly ChannelInfo[]): ChannelInfo {
  const named = channelsNamed(name, channels);
  if (named.length > 1) throw new FormulaError(`Several channels are named "${name}". Rename one of them.`, span);
  const channel = named[0] ?? channelWithKey(name, channels);
  if (channel) return channel;
  const some = channels.slice(0, 9).map((known) => bracketed(known.name));
  const choice = some.length > 0 ? ` Choose from ${some.join(', ')}${channels.length > 9 ? ' and others' : ''}.` : '';
  throw new FormulaError(`There is no channel "${name.slice(0, 100)}".${choice}`, span);
}
