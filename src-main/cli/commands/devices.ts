import { UnitPool } from '../../acquisition/unit-pool';
import { openDriver } from '../../driver/open-driver';
import { parseCommand } from '../arguments';
import { explainSearch, requireUnits } from '../choose-units';
import { formatTable, print, printJson, tell } from '../output';

export const usage = `tc08 devices [--simulate] [--json]
  Lists the units that are free to use, and says why if there is none.`;

export async function run(args: string[]): Promise<void> {
  const { flags } = parseCommand(args, { simulate: { type: 'boolean' }, json: { type: 'boolean' } });
  const pool = new UnitPool(() => openDriver({ simulate: flags.simulate }));
  const discovery = await pool.discover();
  await pool.close();
  const { units, error } = discovery;
  // For a script, no unit is an answer rather than a failure.
  if (units.length === 0 && (error || !flags.json)) await requireUnits(discovery, undefined);

  const rows = units.map((unit) => [
    unit.serial,
    unit.simulated ? 'Simulated TC-08' : 'USB TC-08',
    unit.calibrationDate,
    String(unit.hardwareVersion),
    unit.driverVersion,
  ]);
  if (flags.json) printJson(units);
  else print(formatTable([['Serial', 'Converter', 'Calibrated', 'Hardware', 'Driver'], ...rows]));
  const problem = await explainSearch(discovery);
  if (problem) tell(problem);
}
