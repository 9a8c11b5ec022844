import { UsageError } from '../../src-shared/basics/errors';
import {
  INPUT_TYPES,
  INPUTS,
  isInputType,
  type Input,
  type InputType,
  type MainsHz,
} from '../../src-shared/thermocouples/inputs';
import { MAX_NAME_LENGTH, newChannel, newUnit } from '../../src-shared/run/channels';
import type { UnitSettings } from '../../src-shared/settings/schema';

export interface ChannelFlag {
  input: Input;
  type: InputType;
  name?: string;
}

/** Reads each `--channel INPUT=TYPE[:NAME]`. */
export function parseChannelFlags(texts: string[]): ChannelFlag[] {
  const channels = texts.map((text): ChannelFlag => {
    const refuse = (cause: string): UsageError => new UsageError(`--channel ${text}: ${cause}`);
    const match = /^([^=]*)=([^:]*)(?::(.*))?$/s.exec(text);
    if (!match) throw refuse('write it as INPUT=TYPE or INPUT=TYPE:NAME, such as 1=K:Oven.');
    const input = INPUTS.find((candidate) => String(candidate) === match[1]!.trim());
    if (!input) throw refuse(`there is no input "${match[1]}". The inputs are 1 to 8.`);
    const type = match[2]!.trim().toUpperCase();
    if (!isInputType(type))
      throw refuse(`unknown type "${match[2]}". Use one of ${INPUT_TYPES.join(' ')} (X is millivolts).`);
    const name = match[3]?.trim();
    if (name && name.length > MAX_NAME_LENGTH) throw refuse(`a name can have at most ${MAX_NAME_LENGTH} characters.`);
    return { input, type, ...(name && { name }) };
  });
  const twice = channels.find((channel, index) => channels.findIndex(({ input }) => input === channel.input) !== index);
  if (twice) throw new UsageError(`Input ${twice.input} is given twice. Give each input one --channel.`);
  return channels;
}

export function parseMainsFlag(text: string = '50'): MainsHz {
  if (text !== '50' && text !== '60') throw new UsageError(`--mains ${text}: use 50 or 60 (Hz).`);
  return text === '50' ? 50 : 60;
}

/** The same channels on every unit. */
export function unitsFromFlags(
  serials: string[],
  channels: ChannelFlag[],
  mainsHz: MainsHz,
): Record<string, UnitSettings> {
  return Object.fromEntries(
    serials.map((serial, index) => {
      const unit = newUnit(mainsHz);
      for (const { input, type, name } of channels)
        unit.channels[input] = { ...newChannel(input, type, index), ...(name && { name }) };
      return [serial, unit];
    }),
  );
}
