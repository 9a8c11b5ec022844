import { Tc08Error } from '../../src-shared/errors';
import {
  COLD_JUNCTION,
  INPUTS,
  type Input,
  type InputType,
  type MainsHz,
  type UnitInfo,
} from '../../src-shared/inputs';
import type { Scan } from '../../src-shared/readings';
import { DriverError } from './driver-error';
import type { Backend } from './routines';
import { ScanAssembler } from './scan-assembler';

export interface UnitSetup {
  mainsHz: MainsHz;
  /** Inputs left out are unused. */
  channels: Partial<Record<Input, InputType>>;
}

/** @internal */
export interface Polled {
  /** Times are the unit's counter, unwrapped. Values are the used inputs in order, then the cold junction. */
  scans: Scan[];
  /** Set when the stream is over. The scans are the last that it gave. */
  error?: unknown;
}

/** One open TC-08. */
export class Unit {
  private inputs: number[] = [];
  private assembler: ScanAssembler | undefined;
  private closed = false;

  /** @internal */
  constructor(
    private readonly backend: Backend,
    private readonly handle: number,
    readonly info: UnitInfo,
    private readonly onClose: () => void,
  ) {}

  /** Sets mains rejection and every channel. The cold junction is always read. */
  async configure({ mainsHz, channels }: UnitSetup): Promise<void> {
    await this.backend.call('setMains', this.openHandle(), mainsHz);
    await this.backend.call('setChannel', this.openHandle(), COLD_JUNCTION, 'K');
    for (const input of INPUTS)
      await this.backend.call('setChannel', this.openHandle(), input, channels[input] ?? null);
    this.inputs = [...INPUTS.filter((input) => channels[input]), COLD_JUNCTION];
  }

  async minimumIntervalMs(): Promise<number> {
    return this.backend.call('minimumIntervalMs', this.openHandle());
  }

  /**
   * Starts streaming, and returns the interval in force.
   * @internal
   */
  async start(intervalMs: number): Promise<number> {
    const inForce = await this.backend.call('run', this.openHandle(), intervalMs);
    this.assembler = new ScanAssembler(this.inputs.length, inForce);
    return inForce;
  }

  /**
   * Takes the scans that are waiting. It never rejects, so that a failure cannot cost the readings before it.
   * @internal
   */
  async poll(): Promise<Polled> {
    const assembler = this.assembler!;
    try {
      const { channels, errorCode } = await this.backend.call('readBuffered', this.openHandle(), this.inputs);
      const scans = assembler.add(channels);
      if (errorCode === undefined) return { scans };
      return { scans: [...scans, ...assembler.flush()], error: new DriverError(errorCode) };
    } catch (error) {
      return { scans: assembler.flush(), error };
    }
  }

  /** Releases the unit for other programs. Safe to call twice, and on a unit that is gone. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    try {
      if (this.assembler) await this.release('stop');
      await this.release('closeUnit');
    } finally {
      this.onClose();
    }
  }

  private async release(routine: 'stop' | 'closeUnit'): Promise<void> {
    try {
      await this.backend.call(routine, this.handle);
    } catch (error) {
      // A lost unit fails to close yet frees its handle, and a dead driver holds nothing.
      if (!(error instanceof DriverError) && !this.backend.ended) throw error;
    }
  }

  // The driver reuses handles, so a stale one could reach another unit.
  private openHandle(): number {
    if (this.closed) throw new Tc08Error('closed', `Unit ${this.info.serial} is closed. Open it again first.`);
    return this.handle;
  }
}
