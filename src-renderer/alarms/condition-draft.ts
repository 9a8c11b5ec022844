import { compileCondition, limitsProblem, unitFits } from '../../src-shared/alarms/conditions';
import { HOUR, MINUTE, SECOND } from '../../src-shared/time/duration';
import { messageOf } from '../../src-shared/basics/errors';
import type { Formula } from '../../src-shared/formula/formula';
import { channelWithKey, referenceKey } from '../../src-shared/formula/references';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { Condition } from '../../src-shared/alarms/schema';

export const ANY_CHANNEL = '*';
// Several times the noise of a thermocouple input, so that a slow crossing trips once.
const USUAL_HYSTERESIS = 0.2;

export const KINDS = {
  high: 'goes above',
  low: 'goes below',
  band: 'leaves the band',
  rising: 'rises faster than',
  falling: 'falls faster than',
  either: 'changes faster than',
  'no-data': 'has no data',
  formula: 'a formula is true',
} as const;

export type Kind = keyof typeof KINDS;

/** A condition in the making, in stored units. A number that has not been typed is NaN. */
export interface ConditionDraft {
  kind: Kind;
  channel: string;
  limit: number;
  /** A band's upper limit; `limit` is its lower. */
  upper: number;
  hysteresis: number;
  windowMs: number;
  formula: Formula | undefined;
}

export function isRate(kind: Kind): kind is 'rising' | 'falling' | 'either' {
  return kind === 'rising' || kind === 'falling' || kind === 'either';
}

function blankLimits(
  kind: Kind,
  channel: ChannelInfo | undefined,
): Pick<ConditionDraft, 'limit' | 'upper' | 'hysteresis'> {
  const hysteresis = channel?.quantity === 'temperature' && !isRate(kind) ? USUAL_HYSTERESIS : 0;
  return { limit: NaN, upper: NaN, hysteresis };
}

export function draftOf(when: Condition | undefined, channels: ChannelInfo[], first: string = ''): ConditionDraft {
  const chosen = channelWithKey(first, channels) ?? channels[0]!;
  const blank: ConditionDraft = {
    kind: 'high',
    channel: referenceKey(chosen),
    ...blankLimits('high', chosen),
    windowMs: MINUTE,
    formula: undefined,
  };
  if (!when) return blank;
  if (when.type === 'formula') return { ...blank, kind: 'formula', formula: when };
  if (when.type === 'no-data') return { ...blank, kind: 'no-data', channel: when.channel ?? ANY_CHANNEL };
  const kind = when.type === 'rate' ? when.direction : when.type;
  const channel = channelWithKey(when.channel, channels);
  return {
    ...blank,
    kind,
    channel: when.channel,
    hysteresis: when.hysteresis ?? 0,
    ...(when.type === 'band' ? { limit: when.low, upper: when.high } : { limit: when.limit }),
    ...(when.type === 'rate' && { windowMs: when.windowMs }),
    ...(channel && !unitFits(when, channel) && blankLimits(kind, channel)),
  };
}

/** Applies a change, and empties the limits if it would give them another meaning. */
export function changed(
  draft: ConditionDraft,
  change: Partial<ConditionDraft>,
  channels: ChannelInfo[],
  unitOfLostChannel: string | undefined,
): ConditionDraft {
  const next = { ...draft, ...change };
  if (change.kind === 'no-data') next.channel = ANY_CHANNEL;
  else if (next.channel === ANY_CHANNEL && next.kind !== 'no-data') next.channel = referenceKey(channels[0]!);
  const [before, after] = [draft, next].map(({ channel }) => channelWithKey(channel, channels));
  const sameMeasure = before
    ? before.unit === after?.unit && before.quantity === after.quantity
    : !after || unitOfLostChannel === after.unit;
  return sameMeasure && isRate(draft.kind) === isRate(next.kind) ? next : { ...next, ...blankLimits(next.kind, after) };
}

/** The finished condition, or what the user must still do. */
export function conditionOf(draft: ConditionDraft, channels: ChannelInfo[]): Condition | string {
  const { kind, limit, upper, hysteresis, windowMs, formula } = draft;
  if (kind === 'formula') {
    try {
      compileCondition(formula ?? { expression: '' }, channels);
    } catch (error) {
      return messageOf(error);
    }
    return { ...formula!, type: 'formula' };
  }
  if (draft.channel === ANY_CHANNEL) return { type: 'no-data' };
  const channel = channelWithKey(draft.channel, channels);
  if (!channel) return 'Choose a channel.';
  if (kind === 'no-data') return { type: 'no-data', channel: draft.channel };

  if (kind === 'band' && Number.isNaN(limit + upper)) return 'Type both limits as numbers.';
  if (Number.isNaN(limit)) return 'Type the limit as a number.';
  if (!(hysteresis >= 0)) return 'Under More options, type the hysteresis as a number, 0 or more.';
  if (isRate(kind) && limit <= 0) return 'Type the rate as a number above 0.';
  if (isRate(kind) && !(windowMs >= SECOND && windowMs <= HOUR)) return 'Measure the rate over 1 second to 1 hour.';
  const measured = { channel: draft.channel, unit: channel.unit, ...(hysteresis > 0 && { hysteresis }) };
  let when: Condition;
  if (isRate(kind)) when = { type: 'rate', ...measured, direction: kind, limit, windowMs };
  else if (kind === 'band') when = { type: 'band', ...measured, low: limit, high: upper };
  else when = { type: kind, ...measured, limit };
  return limitsProblem(when) ?? when;
}
