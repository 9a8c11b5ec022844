import { Tc08Error } from '../../src-shared/basics/errors';
import { Queue } from '../queue';
import { DriverError } from './driver-error';
import { callsOn, type Backend, type UnitCall } from './routines';

type Family = 'current' | 'legacy';

/** Owns one handle: it runs the unit's operations one after another, and keeps its modes apart. */
export class UnitLink {
  readonly call: UnitCall;
  /** True while the unit streams, or samples in legacy mode. */
  running = false;
  private family: Family | undefined;
  private readonly queue = new Queue();
  private closing: Promise<void> | undefined;

  constructor(
    readonly backend: Backend,
    private readonly handle: number,
    readonly serial: string,
  ) {
    this.call = callsOn(backend, () => {
      // The driver reuses handles, so a stale one could reach another unit.
      if (this.closed) throw new Tc08Error('closed', `Unit ${serial} is closed. Open it again first.`);
      return handle;
    });
  }

  get closed(): boolean {
    return this.closing !== undefined;
  }

  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.queue.add(work);
  }

  /** Runs work that needs the unit stopped. The first that succeeds ties the unit to its family, as the driver does. */
  whileStopped<Result>(family: Family, work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      this.requireFamily(family);
      if (this.running && !this.closed) {
        const doing = family === 'legacy' ? 'sampling in legacy mode' : 'streaming';
        throw new Tc08Error('wrong-mode', `Unit ${this.serial} is ${doing}. Stop it first.`);
      }
      const result = await work();
      this.family = family;
      return result;
    });
  }

  requireFamily(family: Family): void {
    if (!this.family || this.family === family || this.closed) return;
    throw new Tc08Error(
      'wrong-mode',
      `Unit ${this.serial} was set up for ${family === 'legacy' ? 'streaming and single readings' : 'legacy mode'}. ` +
        'Legacy mode cannot be mixed with the others: close the unit and open it again.',
    );
  }

  close(): Promise<void> {
    return (this.closing ??= (async () => {
      if (this.running) await this.release('stop');
      await this.release('closeUnit');
    })());
  }

  private async release(routine: 'stop' | 'closeUnit'): Promise<void> {
    try {
      await this.backend.call(routine, this.handle);
    } catch (error) {
      // A lost unit fails to close yet frees its handle, and a dead driver holds nothing.
      if (!(error instanceof DriverError) && !this.backend.ended) throw error;
    }
  }
}
