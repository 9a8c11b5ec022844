import { Tc08Error, UsageError } from '../../../src-shared/basics/errors';
import { DATE_ORDERS, DECIMAL_MARKS, TIME_UNITS, type ImportQuestion } from '../../../src-shared/formats/import';
import { plural } from '../../../src-shared/basics/numbers';
import { runJob } from '../../jobs/run-job';
import { durationFlag, parseCommand, required } from '../arguments';
import { tell } from '../output';
import { stopSignal } from '../signals';

export const usage = `tc08 import FILE --out run.tc08 [--force]
  Makes a recording of a .picolog or .plw file, or of a CSV or text export from PicoLog or tc08.
  The layout of .plw files is unconfirmed on a real file.
  --all-statistics            a channel for each of Last, Ave., Min. and Max.
  --time-zone ZONE            the zone of times that name none (default: this computer's)
  --date-order dmy|mdy        whether 03/04/2025 has the day or the month first
  --decimal point|comma       the decimal mark, where 1,234 could be either
  --time-unit ms|s|min|h|d    the unit of a time column of plain numbers
  --interval 1s               the spacing of rows whose times do not tell it`;

const OPTIONS = {
  out: { type: 'string' },
  force: { type: 'boolean' },
  'all-statistics': { type: 'boolean' },
  'time-zone': { type: 'string' },
  'date-order': { type: 'string' },
  decimal: { type: 'string' },
  'time-unit': { type: 'string' },
  interval: { type: 'string' },
} as const;

const FLAGS = {
  allStatistics: '--all-statistics',
  timeZone: '--time-zone',
  dateOrder: '--date-order',
  decimal: '--decimal',
  timeUnit: '--time-unit',
  intervalMs: '--interval',
} as const;

function oneOf<Choice extends string>(
  text: string | undefined,
  choices: readonly Choice[],
  flag: string,
): Choice | undefined {
  if (text === undefined || choices.includes(text as Choice)) return text as Choice | undefined;
  throw new UsageError(`${flag} "${text}" is not one of ${choices.join(', ')}.`);
}

function wayOut({ option, choices }: ImportQuestion): string {
  if (choices.length === 0) return `Add ${FLAGS[option]} with the time between rows, such as ${FLAGS[option]} 1s.`;
  return `Add ${choices.map(({ value, label }) => `${FLAGS[option]} ${value} (${label})`).join(' or ')}.`;
}

export async function run(args: string[]): Promise<void> {
  const { flags, files } = parseCommand(args, OPTIONS, ['the file to import']);
  const request = {
    source: files[0]!,
    out: required(flags.out, '--out'),
    force: flags.force,
    allStatistics: flags['all-statistics'],
    timeZone: flags['time-zone'],
    dateOrder: oneOf(flags['date-order'], DATE_ORDERS, FLAGS.dateOrder),
    decimal: oneOf(flags.decimal, DECIMAL_MARKS, FLAGS.decimal),
    timeUnit: oneOf(flags['time-unit'], TIME_UNITS, FLAGS.timeUnit),
    intervalMs: flags.interval === undefined ? undefined : durationFlag(flags.interval, FLAGS.intervalMs),
  };
  const showProgress = (text: string): void => {
    if (process.stderr.isTTY) process.stderr.write(`\r${text}\x1B[K`);
  };
  const outcome = await runJob('import', request, {
    signal: stopSignal(),
    onProgress: (fraction) => showProgress(`Importing… ${Math.floor(fraction * 100)} %`),
  }).finally(() => showProgress(''));
  if ('question' in outcome) {
    const { question } = outcome;
    throw new Tc08Error('ambiguous', `Cannot import ${request.source} yet. ${question.cause} ${wayOut(question)}`);
  }
  const { format, channels, readings, notes } = outcome.report;
  tell(`Imported ${plural(readings, 'reading')} in ${plural(channels, 'channel')} (${format}) to ${request.out}.`);
  for (const { text, warning, option } of notes)
    tell(`${warning ? 'Warning' : 'Note'}: ${text}${option ? ` See ${FLAGS[option]}.` : ''}`);
}
