import { existsSync } from 'node:fs';
import { UsageError } from '../../../src-shared/basics/errors';
import { examine, formatReport } from '../../driver/doctor/report';
import { openDriver } from '../../driver/open-driver';
import { saveFile } from '../../files';
import { parseCommand } from '../arguments';
import { print, printJson, tell } from '../output';

export const usage = `tc08 doctor [--full] [--trace FILE] [--simulate] [--json]
  Prints a report for a bug report: the system, USB, the driver and the units.
  With a unit present, it also tries this program's assumptions about the driver.
  --full        include the checks that take several minutes
  --trace FILE  also write every call of the driver to a new file, to send with the report`;

const OPTIONS = {
  trace: { type: 'string' },
  full: { type: 'boolean' },
  simulate: { type: 'boolean' },
  json: { type: 'boolean' },
} as const;

export async function run(args: string[]): Promise<void> {
  const { flags } = parseCommand(args, OPTIONS);
  if (flags.trace && flags.simulate) throw new UsageError("--trace is of the vendor's driver. Leave out --simulate.");
  if (flags.trace && existsSync(flags.trace))
    throw new UsageError(`${flags.trace} already exists. Choose another name.`);
  // Made here, since the report would blame a failure on the unit.
  if (flags.trace) await saveFile(flags.trace, '');
  const report = await examine({
    openDriver: () => openDriver({ simulate: flags.simulate, tracePath: flags.trace }),
    depth: 'check',
    full: flags.full,
    onCheck: (assumption) => process.stderr.isTTY && tell(`Checking: ${assumption}`),
  });
  if (flags.json) printJson(report);
  else print(formatReport(report));
}
