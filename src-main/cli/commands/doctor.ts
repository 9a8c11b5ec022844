import { examine, formatReport } from '../../driver/doctor/report';
import { openDriver } from '../../driver/open-driver';
import { parseCommand } from '../arguments';
import { print, printJson, tell } from '../output';

export const usage = `tc08 doctor [--full] [--simulate] [--json]
  Prints a report for a bug report: the system, USB, the driver and the units.
  With a unit present, it also tries this program's assumptions about the driver.
  --full  include the checks that take several minutes`;

const OPTIONS = { full: { type: 'boolean' }, simulate: { type: 'boolean' }, json: { type: 'boolean' } } as const;

export async function run(args: string[]): Promise<void> {
  const { flags } = parseCommand(args, OPTIONS);
  const report = await examine({
    openDriver: () => openDriver({ simulate: flags.simulate }),
    depth: 'check',
    full: flags.full,
    onCheck: (assumption) => process.stderr.isTTY && tell(`Checking: ${assumption}`),
  });
  if (flags.json) printJson(report);
  else print(formatReport(report));
}
