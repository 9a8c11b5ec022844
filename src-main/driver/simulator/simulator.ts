import { UsageError } from '../../../src-shared/basics/errors';
import { INPUTS, MAX_UNITS, THERMOCOUPLE_TYPES, type Input } from '../../../src-shared/thermocouples/inputs';
import { systemClock, type Clock } from '../../clock';
import type { Backend } from '../routines';
import { checkWholeNumber } from '../unit-setup';
import { PROBE_FAULTS, type Probe } from './front-end';
import { simulatedDriver } from './simulated-driver';
import { SimulatedUnit, type Oscillator } from './simulated-unit';

const OPEN_MS = 400;
const SERIALS = Array.from({ length: MAX_UNITS }, (_, index) => `SIM00/${String(index + 1).padStart(3, '0')}`);

export interface SimulatorOptions {
  /** How many units are plugged in, up to 64. One by default. */
  units?: number;
  /** Lets a test move time itself. */
  clock?: Clock;
  /** How fast the units' clocks run against the computer's. */
  driftPpm?: number;
  /** The counter's value at a stream's first scan. */
  counterStartMs?: number;
}

/** A bench of simulated units. It outlives the drivers opened on it, as real units do. */
export class Simulator {
  /** @internal */
  readonly clock: Clock;
  private present: readonly string[] = [];
  private readonly oscillator: Oscillator;
  private readonly startedAt: number;
  private readonly unplugged = new Set<string>();
  private readonly held = new Map<string, SimulatedUnit>();
  private readonly probes = new Map(SERIALS.map((serial) => [serial, [] as (Probe | undefined)[]]));
  private opens = 0;

  constructor({ units = 1, clock = systemClock, driftPpm = 0, counterStartMs = 0 }: SimulatorOptions = {}) {
    this.clock = clock;
    this.oscillator = { driftPpm, counterStartMs };
    this.startedAt = clock.monotonic();
    this.setUnitCount(units);
  }

  /** `SIM00/001` and up. */
  get serials(): readonly string[] {
    return this.present;
  }

  unplug(serial: string): void {
    this.unplugged.add(this.known(serial));
    const unit = this.held.get(serial);
    if (unit) unit.lost = true;
    this.held.delete(serial);
  }

  plugIn(serial: string): void {
    this.unplugged.delete(this.known(serial));
  }

  /** The unit gives no more readings, and no error, until it is opened again. */
  stall(serial: string): void {
    const unit = this.held.get(this.known(serial));
    if (!unit) return;
    unit.catchUp();
    unit.stalled = true;
  }

  /** Changes what is plugged into an input, from now on. `{}` restores the default. */
  setProbe(serial: string, input: Input, probe: Probe): void {
    checkWholeNumber('input', input, 1, INPUTS.length);
    checkProbe(probe);
    this.held.get(this.known(serial))?.catchUp();
    this.probes.get(serial)![input] = { ...probe };
  }

  /** @internal */
  probe(serial: string, input: Input): Probe {
    return this.probes.get(serial)?.[input] ?? {};
  }

  /** @internal */
  isPluggedIn(serial: string): boolean {
    return this.present.includes(serial) && !this.unplugged.has(serial);
  }

  /** @internal */
  setUnitCount(units: number): void {
    checkWholeNumber('units', units, 0, MAX_UNITS);
    for (const serial of this.present.slice(units)) {
      this.unplug(serial);
      this.plugIn(serial);
    }
    this.present = SERIALS.slice(0, units);
  }

  /** @internal */
  connect(): Backend {
    const now = (): number => this.clock.monotonic() - this.startedAt;
    const nextFree = (): string | undefined =>
      this.present.find((serial) => !this.unplugged.has(serial) && !this.held.has(serial));
    return simulatedDriver({
      clock: this.clock,
      // A bench of many units opens in about the time of a few.
      openMs: () => OPEN_MS / Math.max(1, this.present.length),
      hasFree: () => nextFree() !== undefined,
      claim: () => {
        const serial = nextFree();
        if (serial === undefined) return undefined;
        const unit = new SimulatedUnit(serial, ++this.opens, this.oscillator, this.probes.get(serial)!, now);
        this.held.set(serial, unit);
        return unit;
      },
      release: (unit) => {
        if (!unit.lost) this.held.delete(unit.serial);
      },
    });
  }

  private known(serial: string): string {
    if (this.present.includes(serial)) return serial;
    throw new UsageError(`The simulator has no unit ${serial}. It has: ${this.present.join(', ') || 'none'}.`);
  }
}

function checkProbe({ type, celsius, millivolts, fault }: Probe): void {
  if (type !== undefined && !THERMOCOUPLE_TYPES.includes(type))
    throw new UsageError(`A probe's type is one of ${THERMOCOUPLE_TYPES.join(' ')}, not "${type}".`);
  if (fault !== undefined && !PROBE_FAULTS.includes(fault))
    throw new UsageError(`A probe's fault is one of ${PROBE_FAULTS.join(', ')}, not "${fault}".`);
  if (![celsius, millivolts].every((value) => value === undefined || Number.isFinite(value)))
    throw new UsageError("A probe's celsius and millivolts must be numbers.");
}

/**
 * How many units a bench needs to hold these serials. One at least.
 * @internal
 */
export function unitCountFor(serials: readonly string[] = []): number {
  return Math.max(1, ...serials.map((serial) => SERIALS.indexOf(serial) + 1));
}
