import { plural } from '../../../src-shared/numbers';
import { runJob } from '../../jobs/run-job';
import { parseCommand, required } from '../arguments';
import { tell } from '../output';
import { stopSignal } from '../signals';

export const usage = `tc08 export run.tc08 --out run.csv [--force]
  Exports a recording, also while it is being made.`;

export async function run(args: string[]): Promise<void> {
  const { flags, files } = parseCommand(args, { out: { type: 'string' }, force: { type: 'boolean' } }, [
    'the recording',
  ]);
  const out = required(flags.out, '--out');
  const { rows, simulated } = await runJob(
    'export',
    { recording: files[0]!, out, force: flags.force },
    { signal: stopSignal() },
  );
  tell(`Exported ${plural(rows, 'row')}${simulated ? ' of simulated data' : ''} to ${out}.`);
}
