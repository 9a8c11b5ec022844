import { Tc08Error } from '../../src-shared/errors';
import type { UnitInfo } from '../../src-shared/inputs';
import type { Discovery } from '../acquisition/unit-pool';

export const NO_UNIT = 'No TC-08 unit was found. Plug it in and close other programs that use it, or try --simulate.';

/** The wanted units in the order given, or all that were found. Refuses when one is absent, or there is none. */
export function chooseUnits({ units, error }: Discovery, wanted: string[] | undefined): UnitInfo[] {
  const absent = wanted?.filter((serial) => !units.some((unit) => unit.serial === serial)) ?? [];
  if (error && (!wanted || absent.length > 0)) throw error;
  if (absent.length > 0 && units.length > 0) {
    const connected = units.map((unit) => unit.serial).join(', ');
    throw new Tc08Error(
      'no-unit',
      `No unit with the serial ${absent.join(' or ')} was found. Connected: ${connected}.`,
    );
  }
  if (units.length === 0)
    throw new Tc08Error('no-unit', wanted ? `Looked for ${wanted.join(', ')}. ${NO_UNIT}` : NO_UNIT);
  return wanted?.map((serial) => units.find((unit) => unit.serial === serial)!) ?? units;
}
