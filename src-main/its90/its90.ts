import { Tc08Error, UsageError } from '../../src-shared/basics/errors';
import { THERMOCOUPLE_TYPES, type ThermocoupleType } from '../../src-shared/thermocouples/inputs';
import { REFERENCE_FUNCTIONS, type Polynomial } from './coefficients';
import { clamp } from '../../src-shared/basics/numbers';
import { firstAtOrAfter } from '../../src-shared/run/readings';

// Type B's EMF dips below zero up to 42 °C, so it has no single inverse there.
const TYPE_B_INVERSE_FROM = 50;
// The ends of NIST's printed tables count as inside the range.
const PRINT_ROUNDING_MV = 0.0005;
const CLOSE_ENOUGH_CELSIUS = 1e-5;
const MAX_STEPS = 12;

/** The EMF at every whole degree, and at the top of the range. */
interface Grid {
  celsius: Float64Array;
  millivolts: Float64Array;
}

const grids = new Map<ThermocoupleType, Grid>();

function polynomialsOf(type: ThermocoupleType): readonly Polynomial[] {
  if (Object.hasOwn(REFERENCE_FUNCTIONS, type)) return REFERENCE_FUNCTIONS[type];
  throw new UsageError(`"${type}" is not a thermocouple type. Use one of ${THERMOCOUPLE_TYPES.join(' ')}.`);
}

function evaluate(polynomials: readonly Polynomial[], celsius: number): number {
  let piece = 0;
  while (piece < polynomials.length - 1 && celsius > polynomials[piece]!.to) piece++;
  const { coefficients, exponential } = polynomials[piece]!;
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * celsius + coefficients[power]!;
  if (!exponential) return sum;
  const distance = celsius - exponential[2];
  return sum + exponential[0] * Math.exp(exponential[1] * distance * distance);
}

function gridOf(type: ThermocoupleType): Grid {
  let grid = grids.get(type);
  if (!grid) {
    const polynomials = polynomialsOf(type);
    const low = type === 'B' ? TYPE_B_INVERSE_FROM : polynomials[0]!.from;
    const high = polynomials.at(-1)!.to;
    const celsius = Float64Array.from({ length: Math.ceil(high - low) + 1 }, (_, step) => Math.min(low + step, high));
    grid = { celsius, millivolts: celsius.map((each) => evaluate(polynomials, each)) };
    grids.set(type, grid);
  }
  return grid;
}

function outOfRange(type: ThermocoupleType, value: number, range: string): Tc08Error {
  return new Tc08Error('out-of-range', `${value} is outside the range of type ${type}, which is ${range}.`);
}

/** The ITS-90 EMF in mV of a thermocouple at `celsius`, with its reference junction at 0 °C. */
export function emfFromTemperature(type: ThermocoupleType, celsius: number): number {
  const polynomials = polynomialsOf(type);
  const millivolts = emfOf(type, celsius);
  if (Number.isFinite(celsius) && Number.isFinite(millivolts)) return millivolts;
  throw outOfRange(type, celsius, `${polynomials[0]!.from} to ${polynomials.at(-1)!.to} °C`);
}

/** The same for readings: NaN stays so, and outside the type's range it gives ±Infinity. */
export function emfOf(type: ThermocoupleType, celsius: number): number {
  const polynomials = polynomialsOf(type);
  if (celsius < polynomials[0]!.from) return -Infinity;
  return celsius > polynomials[polynomials.length - 1]!.to ? Infinity : evaluate(polynomials, celsius);
}

/** The temperature in °C that gives this EMF. It solves the reference function, so it covers each whole table. */
export function temperatureFromEmf(type: ThermocoupleType, millivolts: number): number {
  const table = gridOf(type).millivolts;
  const celsius = temperatureOf(type, millivolts);
  if (Number.isFinite(millivolts) && Number.isFinite(celsius)) return celsius;
  throw outOfRange(type, millivolts, `${table[0]!.toFixed(3)} to ${table.at(-1)!.toFixed(3)} mV`);
}

/** The same for readings: NaN stays so, and outside the type's range it gives ±Infinity. */
export function temperatureOf(type: ThermocoupleType, millivolts: number): number {
  const grid = gridOf(type);
  const last = grid.millivolts.length - 1;
  if (Number.isNaN(millivolts)) return NaN;
  if (millivolts < grid.millivolts[0]! - PRINT_ROUNDING_MV) return -Infinity;
  if (millivolts > grid.millivolts[last]! + PRINT_ROUNDING_MV) return Infinity;

  const above = clamp(firstAtOrAfter(grid.millivolts, millivolts), 1, last);
  const from = grid.celsius[above - 1]!;
  const to = grid.celsius[above]!;
  const degreesPerMv = (to - from) / (grid.millivolts[above]! - grid.millivolts[above - 1]!);
  const polynomials = REFERENCE_FUNCTIONS[type];
  let celsius = from + (millivolts - grid.millivolts[above - 1]!) * degreesPerMv;
  for (let step = 0; step < MAX_STEPS && celsius >= from && celsius <= to; step++) {
    const correction = (millivolts - evaluate(polynomials, celsius)) * degreesPerMv;
    celsius += correction;
    if (Math.abs(correction) < CLOSE_ENOUGH_CELSIUS) break;
  }
  return clamp(celsius, from, to);
}
