import { UsageError } from '../../../src-shared/basics/errors';
import {
  ACCURACY_NOTE,
  findingOf,
  summaryOf,
  VERDICT_NAMES,
  type CheckResult,
  type CheckResults,
} from '../../../src-shared/checks/results';
import { COMMON_DEFINITION } from '../../../src-shared/checks/words';
import { readChecksFile } from '../../checks/checks-file';
import { runJob } from '../../jobs/run-job';
import { parseCommand } from '../arguments';
import { print, printJson } from '../output';
import { stopSignal } from '../signals';

export const usage = `tc08 check run.tc08 [--checks FILE] [--json]
  Judges a recording by its checks. It ends with 0 for pass, 3 for fail and 4 for cannot tell.
  --checks FILE                checks to use in place of those stored in the run`;

const EXIT_CODES = { pass: 0, fail: 3, 'cannot-tell': 4 };
const INDENT = ' '.repeat(13);

export async function run(args: string[]): Promise<void> {
  const options = { checks: { type: 'string' }, json: { type: 'boolean' } } as const;
  const { flags, files } = parseCommand(args, options, ['the recording']);
  const checks = flags.checks === undefined ? undefined : readChecksFile(flags.checks);
  const results = await runJob('check', { path: files[0]!, checks }, { signal: stopSignal() });
  if (!results) throw new UsageError(`${files[0]} has no checks. Name a file of them with --checks.`);
  if (flags.json) printJson(results);
  else print(describe(results).join('\n'));
  process.exitCode = EXIT_CODES[results.verdict];
}

function describe(results: CheckResults): string[] {
  const { verdict, name, checks, earlierFiles, simulated } = results;
  return [
    `${VERDICT_NAMES[verdict].toUpperCase()}: ${name ? `${name}. ` : ''}${summaryOf(results)}`,
    ...(simulated ? ['The readings are simulated.'] : []),
    ...(earlierFiles.length > 0 ? [`Judged with the run's earlier files, from ${earlierFiles[0]} on.`] : []),
    ...checks.flatMap((check) => ['', ...linesOf(check)]),
    '',
    ...new Set(checks.map(({ words }) => words.definition)),
    COMMON_DEFINITION,
  ];
}

function linesOf(check: CheckResult): string[] {
  const { verdict, name, words, progress, reason, withinAccuracy } = check;
  const details = [findingOf(check), progress && `${progress.text}.`, reason, withinAccuracy && ACCURACY_NOTE];
  return [
    `${VERDICT_NAMES[verdict].padEnd(INDENT.length)}${name}: ${words.check}`,
    ...details.flatMap((line) => (line ? INDENT + line : [])),
  ];
}
