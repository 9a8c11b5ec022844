#!/usr/bin/env node
import { version } from '../../package.json';
import { codeOf, messageOf, UsageError } from '../../src-shared/basics/errors';
import type { Command } from './arguments';
import { print, printable, tell } from './output';

// Loaded on demand, so that a quick command does not wait for the others' libraries.
const COMMANDS: Record<string, () => Promise<Command>> = {
  devices: () => import('./commands/devices'),
  read: () => import('./commands/read'),
  record: () => import('./commands/record'),
  info: () => import('./commands/info'),
  check: () => import('./commands/check'),
  export: () => import('./commands/export'),
  import: () => import('./commands/import'),
  edit: () => import('./commands/edit'),
  verify: () => import('./commands/verify'),
  recover: () => import('./commands/recover'),
  doctor: () => import('./commands/doctor'),
};

async function main([name, ...args]: string[]): Promise<void> {
  const isHelp = (word: string | undefined): boolean => word === '--help' || word === '-h';
  if (name === '--version') return print(version);
  if (isHelp(name) || name === 'help') {
    const commands = await Promise.all(Object.values(COMMANDS).map((load) => load()));
    return print(commands.map((command) => command.usage).join('\n\n'));
  }
  if (!name || !Object.hasOwn(COMMANDS, name)) {
    const choice = Object.keys(COMMANDS).join(', ');
    throw new UsageError(`${name ? `Unknown command "${name}"` : 'Name a command'}. The commands are ${choice}.`);
  }
  const command = await COMMANDS[name]!();
  if (args.some(isHelp)) return print(command.usage);
  await command.run(args);
}

function fail(error: unknown): void {
  tell(`tc08: ${messageOf(error)}`);
  if (error instanceof UsageError) tell('See tc08 --help.');
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

// A closed pipe or terminal must not end a recording, and there is nowhere left to report it.
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error) => codeOf(error) !== 'EPIPE' && fail(error));
process.on('uncaughtException', (error) => {
  // Directly, since nothing that waits for another thread is written after this.
  process.stderr.write(`\ntc08: ${printable(messageOf(error))}\n`);
  process.exit(1);
});
main(process.argv.slice(2)).catch(fail);
