import { runJob } from '../../jobs/run-job';
import type { Verification } from '../../recording/verify';
import { parseCommand } from '../arguments';
import { print, printJson } from '../output';
import { stopSignal } from '../signals';

export const usage = `tc08 verify run.tc08 [--fingerprint HEX] [--json]
  Checks every checksum, and recomputes the fingerprint of the raw readings. Exits with 1 if anything is wrong.
  --fingerprint HEX   One that was kept elsewhere, such as on a report, to compare with`;

export async function run(args: string[]): Promise<void> {
  const options = { fingerprint: { type: 'string' }, json: { type: 'boolean' } } as const;
  const { flags, files } = parseCommand(args, options, ['the recording']);
  const result = await runJob('verify', { path: files[0]!, fingerprint: flags.fingerprint }, { signal: stopSignal() });
  if (flags.json) printJson(result);
  else print(describe(result).filter(Boolean).join('\n'));
  if (!result.ok) process.exitCode = 1;
}

function describe({ ok, problems, fingerprint, matches, formatVersion }: Verification): (string | false | null)[] {
  const shown = fingerprint && `Fingerprint  ${fingerprint}`;
  if (!ok)
    return [shown, 'FAILED', ...problems, 'Use a backup. If it is damaged, tc08 recover copies what can be read.'];
  return [
    shown,
    'OK: every checksum is right, so no accidental damage was found.',
    formatVersion === 1 && 'This file is of format version 1, whose names, settings and events have no checksums.',
    !fingerprint && 'The run is not finished, so it has no fingerprint yet.',
    matches && 'The raw readings, their times and the units are those that the given fingerprint was taken from.',
    fingerprint &&
      (matches
        ? 'That says nothing of names, notes, calculations or the history, or of whether the readings were accurate.'
        : 'To show that nobody has altered the readings, compare with a fingerprint kept elsewhere: add --fingerprint.'),
  ];
}
