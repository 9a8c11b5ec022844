// A wrong thermocouple type, or a probe wired backwards, put right from the reading and the cold junction.
import type { ChannelInfo, StreamInfo } from '../run/model';
import { COLD_JUNCTION, type InputType } from '../thermocouples/inputs';
import type { Adjustment, Correction, Processing } from './schema';

export function typeName(type: InputType): string {
  return type === 'X' ? 'millivolts' : `type ${type}`;
}

/** The channel as the later steps of its adjustment see it. */
export function correctedChannel(raw: ChannelInfo, { correction }: Pick<Adjustment, 'correction'>): ChannelInfo {
  if (!correction) return raw;
  const { earlierTypes: _, ...rest } = raw;
  return { ...rest, type: correction.type, unit: '°C', quantity: 'temperature' };
}

export function describeCorrection({ type: recorded }: ChannelInfo, { type, reversed }: Correction): string {
  const from = recorded && recorded !== type ? ` from ${typeName(recorded)}` : '';
  return `corrected${from} to ${typeName(type)}${reversed ? ', wired backwards' : ''}`;
}

/** Why this channel's type cannot be corrected. */
export function correctionProblem({ type, input }: ChannelInfo, { channels }: StreamInfo): string | null {
  if (input === COLD_JUNCTION) return 'The cold junction is no thermocouple, so it has no type to correct.';
  if (!type) return 'The run does not say which type it was recorded as, so its type cannot be corrected.';
  if (channels.some((channel) => channel.input === COLD_JUNCTION)) return null;
  return 'The run has no cold junction, without which the true temperature cannot be known.';
}

/** Without what was about the start of an earlier run: a swap, or a correction to the input's own type. The same object where there is none. */
export function withoutSpentCorrections(processing: Processing | undefined): Processing | undefined {
  const isSpent = ({ type, correction }: Adjustment): boolean =>
    correction !== undefined && correction.type === type && !correction.reversed;
  const adjustments = Object.entries(processing?.channels ?? {});
  if (!adjustments.some(([, each]) => each.swapped ?? isSpent(each))) return processing;
  const channels = adjustments.map(([key, each]): [string, Adjustment] => [
    key,
    { ...each, swapped: undefined, correction: isSpent(each) ? undefined : each.correction },
  ]);
  return { ...processing, channels: Object.fromEntries(channels) };
}
