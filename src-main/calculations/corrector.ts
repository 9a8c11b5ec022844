import type { Correction } from '../../src-shared/calculations/schema';
import { MISSING } from '../../src-shared/run/readings';
import type { InputType } from '../../src-shared/thermocouples/inputs';
import { emfOf, temperatureOf } from '../its90/its90';

/**
 * What the probe really measured, from the EMF that gave this reading. A reading that was out of range stays so, and
 * without the cold junction there is none.
 */
export function correct(
  recorded: InputType,
  { type, reversed }: Correction,
  reading: number,
  junction: number,
): number {
  if (recorded === type && !reversed) return reading;
  const [assumed, real] = [recorded === 'X' ? 0 : emfOf(recorded, junction), emfOf(type, junction)];
  if (!Number.isFinite(assumed + real)) return MISSING;
  const measured = (recorded === 'X' ? reading : emfOf(recorded, reading)) - assumed;
  return temperatureOf(type, real + (reversed ? -measured : measured));
}
