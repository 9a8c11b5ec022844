import { runJob } from '../../jobs/run-job';
import { describeVerification } from '../../recording/verification-words';
import { parseCommand } from '../arguments';
import { print, printJson } from '../output';
import { stopSignal } from '../signals';

const ADVICE = { recover: 'tc08 recover copies', compare: 'add --fingerprint' };

export const usage = `tc08 verify run.tc08 [--fingerprint HEX] [--json]
  Checks every checksum, and recomputes the fingerprint of the raw readings. Exits with 1 if anything is wrong.
  --fingerprint HEX   One that was kept elsewhere, such as on a report, to compare with`;

export async function run(args: string[]): Promise<void> {
  const options = { fingerprint: { type: 'string' }, json: { type: 'boolean' } } as const;
  const { flags, files } = parseCommand(args, options, ['the recording']);
  const result = await runJob('verify', { path: files[0]!, fingerprint: flags.fingerprint }, { signal: stopSignal() });
  if (flags.json) printJson(result);
  else
    print(
      [
        ...(result.fingerprint ? [`Fingerprint  ${result.fingerprint}`] : []),
        ...describeVerification(result, ADVICE),
      ].join('\n'),
    );
  if (!result.ok) process.exitCode = 1;
}
