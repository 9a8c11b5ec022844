import { runJob } from '../../jobs/run-job';
import { parseCommand, required } from '../arguments';
import { stopSignal } from '../signals';
import { tellRecovery } from '../what-is-readable';

export const usage = `tc08 recover damaged.tc08 --out run.tc08 [--force]
  Copies what can be read of a damaged recording, and names what is missing.`;

export async function run(args: string[]): Promise<void> {
  const { flags, files } = parseCommand(args, { out: { type: 'string' }, force: { type: 'boolean' } }, [
    'the damaged recording',
  ]);
  const request = { source: files[0]!, out: required(flags.out, '--out'), force: flags.force };
  tellRecovery(await runJob('recover', request, { signal: stopSignal() }));
}
