// The way from a probe's tip to the number that the driver returns.
import {
  INPUT_LIMIT_MV,
  INPUT_RANGES,
  type InputType,
  type ThermocoupleType,
} from '../../../src-shared/thermocouples/inputs';
import { emfFromTemperature, temperatureFromEmf } from '../../its90/its90';
import { clamp } from '../../../src-shared/basics/numbers';
import { MISSING } from '../../../src-shared/run/readings';
import { outOfRange } from '../overflow';
import { coldJunctionCelsius, noiseSource, probeCelsius, signalMillivolts } from './lab';

const STEP_MV = 0.000149;
// 16.25 of the 20 bits are free of noise.
const NOISE_MV = 0.0003;
const OPEN_INPUT_NOISE_MV = 0.02;
const COLD_JUNCTION_NOISE_CELSIUS = 0.005;
const OVERLOAD_MV = 100;
// Type B gives almost nothing at room temperature, so such a probe sits in a furnace.
const FURNACE_CELSIUS = 600;

export const PROBE_FAULTS = ['open', 'over-range', 'missing'] as const;

/** What is plugged into a simulated input. */
export interface Probe {
  /** The metals of the probe. By default, the type that the input first streamed with after opening. */
  type?: ThermocoupleType;
  /** Holds the tip at this temperature. */
  celsius?: number;
  /** Applies this voltage instead of a probe. */
  millivolts?: number;
  /** `open` is a broken wire, which reads as a noisy room temperature; `missing` drops every reading. */
  fault?: (typeof PROBE_FAULTS)[number];
}

const emfLimits = new Map<ThermocoupleType, [low: number, high: number]>();

/** Type B's inverse starts at 50 °C; type E's table goes on past the input's limit. */
function limitsOf(type: ThermocoupleType): [low: number, high: number] {
  let limits = emfLimits.get(type);
  if (!limits) {
    const [low, high] = INPUT_RANGES[type];
    limits = [emfFromTemperature(type, type === 'B' ? 50 : low), emfFromTemperature(type, type === 'E' ? 1000 : high)];
    emfLimits.set(type, limits);
  }
  return limits;
}

/** One unit's inputs and converter. */
export class FrontEnd {
  /** As measured in the present scan. */
  coldJunction = 0;
  /** What the driver gave for the last over-range reading: a finite limit. */
  clamped = 0;
  private at = 0;
  private sockets = 0;
  /** The EMFs of the sockets' true and measured temperatures, kept while successive inputs are of one type. */
  private reference: { type: ThermocoupleType; actual: number; measured: number } | undefined;
  private readonly noise: () => number;

  constructor(seed: number) {
    this.noise = noiseSource(seed);
  }

  beginScan(at: number): void {
    this.at = at;
    this.sockets = coldJunctionCelsius(at);
    this.coldJunction = Math.fround(this.sockets + COLD_JUNCTION_NOISE_CELSIUS * this.noise());
    this.reference = undefined;
  }

  /** Reads an input as `type`. `fitted` is what is plugged in unless `probe` says otherwise. */
  measure(input: number, type: InputType, fitted: InputType, probe: Probe | undefined): number {
    if (probe?.fault === 'missing') return MISSING;
    const applied = this.voltage(input, fitted, probe) + NOISE_MV * this.noise();
    const millivolts = clamp(Math.round(applied / STEP_MV) * STEP_MV, -INPUT_LIMIT_MV, INPUT_LIMIT_MV);
    let overRange = Math.abs(millivolts) === INPUT_LIMIT_MV;
    let value = millivolts;
    if (type !== 'X') {
      const [low, high] = limitsOf(type);
      const compensated = millivolts + this.referenceFor(type).measured;
      if (compensated < low || compensated > high) {
        overRange = true;
        value = INPUT_RANGES[type][compensated < low ? 0 : 1];
      } else value = temperatureFromEmf(type, compensated);
    }
    if (!overRange) return Math.fround(value);
    this.clamped = Math.fround(value);
    return outOfRange(type, value);
  }

  private voltage(input: number, fitted: InputType, probe: Probe | undefined): number {
    if (probe?.fault) return probe.fault === 'open' ? OPEN_INPUT_NOISE_MV * this.noise() : OVERLOAD_MV;
    if (probe?.millivolts !== undefined) return probe.millivolts;
    const metals = probe?.type ?? fitted;
    if (metals === 'X') return signalMillivolts(input, this.at);
    const tip = probe?.celsius ?? probeCelsius(input, this.at) + (metals === 'B' ? FURNACE_CELSIUS : 0);
    const [low, high] = INPUT_RANGES[metals];
    // Past its range a probe has no defined EMF.
    if (tip < low || tip > high) return tip < low ? -OVERLOAD_MV : OVERLOAD_MV;
    return emfFromTemperature(metals, tip) - this.referenceFor(metals).actual;
  }

  private referenceFor(type: ThermocoupleType): { actual: number; measured: number } {
    if (this.reference?.type !== type) {
      const actual = emfFromTemperature(type, this.sockets);
      this.reference = { type, actual, measured: emfFromTemperature(type, this.coldJunction) };
    }
    return this.reference;
  }
}
