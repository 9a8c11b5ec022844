import { formatDuration, formatElapsed } from '../../../src-shared/time/duration';
import { formatFixed } from '../../../src-shared/basics/numbers';
import { readRecording } from '../../recording/reader';
import { summariseRun, type RunSummary } from '../../recording/run-summary';
import { parseCommand } from '../arguments';
import { formatTable, print, printJson } from '../output';
import { withWhatIsReadable } from '../what-is-readable';

export const usage = `tc08 info run.tc08 [--json]
  Describes a recording: its times, channels and events.`;

export async function run(args: string[]): Promise<void> {
  const { flags, files } = parseCommand(args, { json: { type: 'boolean' } }, ['the recording']);
  const summary = await withWhatIsReadable(files[0]!, (path) => readRecording(path, summariseRun));
  if (flags.json) printJson(summary);
  else print(describe(summary));
}

function describe(run: RunSummary): string {
  const number = (value: number | null): string => (value === null ? '-' : formatFixed(value, 3));
  const facts = [
    ['Title', run.title],
    ['Operator', run.operator],
    ['Start', run.start ?? 'no date'],
    ['Length', formatDuration(run.durationMs)],
    ['Units', run.devices.map((device) => device.serial).join(', ')],
    ['Source', run.simulated ? 'SIMULATED data' : ''],
    ['State', run.finished ? '' : 'still being recorded, or interrupted'],
  ].filter(([, value]) => value);
  const channels = run.channels.map(({ name, unit, count, first, last, min, max }) => [
    name,
    unit,
    String(count),
    ...[first, last, min, max].map(number),
  ]);
  const derivations = run.channels.flatMap(({ name, derivation }) => (derivation ? [[`${name}:`, derivation]] : []));
  const events = run.events.map(({ time, elapsedMs, kind, durationMs, message }) => [
    time ?? formatElapsed(elapsedMs),
    kind,
    durationMs ? formatDuration(durationMs) : '',
    message,
  ]);
  return [facts, [['Channel', 'Unit', 'Readings', 'First', 'Last', 'Min', 'Max'], ...channels], derivations, events]
    .filter((table) => table.length > 0)
    .map(formatTable)
    .join('\n\n');
}
