import { Tc08Error } from '../../../src-shared/errors';
import { systemClock, type Clock } from '../../clock';
import { DriverError } from '../driver-error';
import { invoke, type Backend, type Routines } from '../routines';
import { SimulatedUnit, type Oscillator } from './simulated-unit';

const OPEN_MS = 400;
const INVALID_HANDLE = -1;

export interface SimulatorOptions extends Partial<Oscillator> {
  /** How many units are plugged in. One by default. */
  units?: number;
  clock?: Clock;
}

/** A bench of simulated units. It outlives the drivers opened on it, as real units do. */
export class Simulator {
  readonly serials: readonly string[];
  /** @internal */
  readonly clock: Clock;
  private readonly oscillator: Oscillator;
  private readonly startedAt: number;
  private readonly unplugged = new Set<string>();
  private readonly held = new Map<string, SimulatedUnit>();
  private opens = 0;

  constructor({ units = 1, clock = systemClock, driftPpm = 0, counterStartMs = 0 }: SimulatorOptions = {}) {
    this.serials = Array.from({ length: units }, (_, index) => `SIM00/${String(index + 1).padStart(3, '0')}`);
    this.clock = clock;
    this.oscillator = { driftPpm, counterStartMs };
    this.startedAt = clock.monotonic();
  }

  unplug(serial: string): void {
    this.unplugged.add(serial);
    const unit = this.held.get(serial);
    if (unit) unit.lost = true;
    this.held.delete(serial);
  }

  plugIn(serial: string): void {
    this.unplugged.delete(serial);
  }

  /** The unit gives no more readings, and no error, until it is opened again. */
  stall(serial: string): void {
    const unit = this.held.get(serial);
    if (unit) unit.stalled = true;
  }

  /** @internal */
  connect(): Backend {
    const handles = new Map<number, SimulatedUnit>();
    const routines = this.routines(handles);
    let ended = false;
    return {
      get ended() {
        return ended;
      },
      call: async (name, ...args) => {
        if (ended) throw new Tc08Error('closed', 'The simulated driver was closed.');
        return invoke(routines, name, args);
      },
      end: async () => {
        ended = true;
        for (const handle of handles.keys()) routines.closeUnit(handle);
      },
    };
  }

  private routines(handles: Map<number, SimulatedUnit>): Routines {
    const now = (): number => this.clock.monotonic() - this.startedAt;
    const nextFree = (): string | undefined =>
      this.serials.find((serial) => !this.unplugged.has(serial) && !this.held.has(serial));
    const unitOf = (handle: number): SimulatedUnit => {
      const unit = handles.get(handle);
      if (!unit) throw new DriverError(INVALID_HANDLE);
      return unit;
    };
    let openingSince = 0;

    return {
      openUnitAsync: () => {
        openingSince = now();
        return nextFree() !== undefined;
      },
      openUnitProgress: () => {
        // A bench of many units opens in about the time of a few.
        const percent = Math.floor((100 * (now() - openingSince)) / (OPEN_MS / this.serials.length));
        if (percent < 100) return { handle: null, percent };
        const serial = nextFree();
        if (serial === undefined) return { handle: 0, percent: 100 };
        let handle = 1;
        while (handles.has(handle)) handle++;
        const unit = new SimulatedUnit(serial, ++this.opens, this.oscillator);
        handles.set(handle, unit);
        this.held.set(serial, unit);
        return { handle, percent: 100 };
      },
      closeUnit: (handle) => {
        const unit = unitOf(handle);
        handles.delete(handle);
        if (!unit.lost) this.held.delete(unit.serial);
      },
      stop: (handle) => unitOf(handle).stop(),
      setMains: (handle) => unitOf(handle).requirePresent(),
      setChannel: (handle, input, type) => unitOf(handle).setChannel(input, type),
      minimumIntervalMs: (handle) => unitOf(handle).minimumIntervalMs(),
      unitInfo: (handle) => ({
        serial: unitOf(handle).serial,
        calibrationDate: '01Jan26',
        driverVersion: 'simulator',
        kernelDriverVersion: '0.0',
        hardwareVersion: 1,
        variant: 3,
        simulated: true,
      }),
      run: (handle, intervalMs) => unitOf(handle).run(intervalMs, now()),
      readBuffered: (handle, inputs) => unitOf(handle).readBuffered(inputs, now()),
    };
  }
}
