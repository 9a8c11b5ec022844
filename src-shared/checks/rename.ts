import { referenceKey } from '../formula/references';
import type { ChannelInfo } from '../run/model';
import type { CheckSet } from './model';

/** Checks go by name, so they follow a channel that is renamed. */
export function followingRenames(
  set: CheckSet,
  old: readonly ChannelInfo[],
  current: readonly ChannelInfo[],
): CheckSet {
  const names = new Map(current.map((channel) => [referenceKey(channel), channel.name]));
  const renames = new Map(old.map((channel) => [channel.name, names.get(referenceKey(channel))]));
  const renamed = (name: string): string => renames.get(name) ?? name;
  const checks = set.checks.map((check) => ({
    ...check,
    ...(check.channels && { channels: check.channels.map(renamed) }),
    ...(check.kind === 'limit' && check.ambient && { ambient: renamed(check.ambient) }),
  }));
  return { ...set, checks };
}
