import { parseArgs, type ParseArgsConfig } from 'node:util';
import { parseDuration } from '../../src-shared/time/duration';
import { ambiguityIn } from '../../src-shared/basics/numbers';
import { messageOf, UsageError } from '../../src-shared/basics/errors';

export type Options = NonNullable<ParseArgsConfig['options']>;
export type Flags<Known extends Options> = ReturnType<typeof parseArgs<{ options: Known; strict: true }>>['values'];

export interface Command {
  /** The call and its flags, as `--help` prints them. */
  usage: string;
  run(args: string[]): Promise<void> | void;
}

/** Parses flags, and the files that must come with them: one for each name in `files`. */
export function parseCommand<const Known extends Options>(
  args: string[],
  options: Known,
  files: string[] = [],
): { flags: Flags<Known>; files: string[] } {
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true, strict: true });
  } catch (error) {
    throw new UsageError(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
  const { values, positionals } = parsed;
  if (positionals.length < files.length) throw new UsageError(`Name ${files[positionals.length]}.`);
  if (positionals.length > files.length) throw new UsageError(`Unexpected argument "${positionals[files.length]}".`);
  return { flags: values as Flags<Known>, files: positionals };
}

export function required(value: string | undefined, flag: string): string {
  if (!value) throw new UsageError(`${flag} is required.`);
  return value;
}

export function durationFlag(text: string, flag: string): number {
  const ms = parseDuration(text);
  if (ms) return ms;
  const ambiguity = ambiguityIn(text);
  if (ambiguity) throw new UsageError(`${flag} "${text}": ${ambiguity}`);
  throw new UsageError(`${flag} "${text}" is not a length of time. Write it like 500ms, 10s, 5min, 2h or 7d.`);
}
