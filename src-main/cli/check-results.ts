import {
  ACCURACY_NOTE,
  findingOf,
  summaryOf,
  VERDICT_NAMES,
  type CheckResult,
  type CheckResults,
} from '../../src-shared/checks/results';

const INDENT = ' '.repeat(13);

export function resultLines(results: CheckResults): string[] {
  const { verdict, name, checks, earlierFiles, simulated } = results;
  return [
    `${VERDICT_NAMES[verdict].toUpperCase()}: ${name ? `${name}. ` : ''}${summaryOf(results)}`,
    ...(simulated ? ['The readings are simulated.'] : []),
    ...(earlierFiles.length > 0 ? [`Judged with the run's earlier files, from ${earlierFiles[0]} on.`] : []),
    ...checks.flatMap((check) => ['', ...linesOf(check)]),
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
