import { codeOf, Tc08Error } from '../../src-shared/basics/errors';
import type { UnitInfo } from '../../src-shared/thermocouples/inputs';
import type { Discovery } from '../acquisition/unit-pool';
import { diagnose, diagnosisText } from '../driver/diagnose';
import { Simulator, unitCountFor } from '../driver/simulator/simulator';
import { surveyUsb } from '../driver/usb';

/** A simulator with enough units for the serials that were asked for. */
export function simulatorFor(wanted: string[] | undefined): Simulator {
  return new Simulator({ units: unitCountFor(wanted) });
}

/** What USB says about a search that found too little. Null when nothing is amiss. */
export async function explainSearch({ units, error }: Discovery): Promise<string | null> {
  if (units.some((unit) => unit.simulated)) return null;
  const diagnosis = diagnose(units.length, error, await surveyUsb());
  if (!diagnosis) return null;
  return diagnosisText(diagnosis) + (units.length > 0 ? '' : '\nTo try without a unit, add --simulate.');
}

/** The wanted units in the order given, or all that were found. Refuses, saying why, when one is absent or there is none. */
export async function requireUnits(discovery: Discovery, wanted: string[] | undefined): Promise<UnitInfo[]> {
  const { units, error } = discovery;
  const absent = wanted?.filter((serial) => !units.some((unit) => unit.serial === serial)) ?? [];
  if (wanted && absent.length === 0) return wanted.map((serial) => units.find((unit) => unit.serial === serial)!);
  if (!wanted && units.length > 0 && !error) return units;
  const sentences = [
    absent.length > 0 && `No unit with the serial ${absent.join(' or ')} was found.`,
    units.length > 0 && `Connected: ${units.map((unit) => unit.serial).join(', ')}.`,
    await explainSearch(discovery),
  ];
  throw new Tc08Error(codeOf(error) ?? 'no-unit', sentences.filter(Boolean).join(' '), { cause: error });
}
