import { UnitPool } from '../../acquisition/unit-pool';
import { openDriver } from '../../driver/open-driver';
import { parseCommand } from '../arguments';
import { chooseUnits, NO_UNIT } from '../choose-units';
import { formatTable, print, printJson, tell } from '../output';

export const usage = `tc08 devices [--simulate] [--json]
  Lists the units that are free to use.`;

export async function run(args: string[]): Promise<void> {
  const { flags } = parseCommand(args, { simulate: { type: 'boolean' }, json: { type: 'boolean' } });
  const pool = new UnitPool(() => openDriver({ simulate: flags.simulate }));
  const discovery = await pool.discover();
  await pool.close();
  if (flags.json && !discovery.error) {
    if (discovery.units.length === 0) tell(NO_UNIT);
    return printJson(discovery.units);
  }
  const rows = chooseUnits(discovery, undefined).map((unit) => [
    unit.serial,
    unit.simulated ? 'Simulated TC-08' : 'USB TC-08',
    unit.calibrationDate,
  ]);
  print(formatTable([['Serial', 'Converter', 'Calibrated'], ...rows]));
}
