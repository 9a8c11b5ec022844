import { Tc08Error } from '../../src-shared/errors';
import type { Clock } from '../clock';
import type { Backend } from './routines';
import { Unit } from './unit';

const PROGRESS_POLL_MS = 40;
const OPEN_TIMEOUT_MS = 20_000;

export interface OpenOptions {
  /** Called with the driver's own figure, 0 to 100. */
  onProgress?: (percent: number) => void;
}

/** The vendor's library or the simulator, loaded and ready to open units. */
export class Driver {
  private readonly units = new Set<Unit>();

  /** @internal */
  constructor(
    private readonly backend: Backend,
    private readonly clock: Clock,
  ) {}

  /** True once the driver has crashed, hung or been closed. Its units are then gone; open a new driver. */
  get ended(): boolean {
    return this.backend.ended;
  }

  /** Opens the next free unit in the background. Null when there is none. */
  async openUnit({ onProgress }: OpenOptions = {}): Promise<Unit | null> {
    if (!(await this.backend.call('openUnitAsync'))) return null;
    for (let waited = 0; waited < OPEN_TIMEOUT_MS; waited += PROGRESS_POLL_MS) {
      const { handle, percent } = await this.backend.call('openUnitProgress');
      if (handle === 0) return null;
      onProgress?.(percent);
      if (handle !== null) return this.adopt(handle);
      await this.clock.sleep(PROGRESS_POLL_MS);
    }
    // An open cannot be cancelled, and blocks every later one.
    await this.backend.end();
    throw new Tc08Error('driver-hung', 'The unit did not finish opening. Unplug it and plug it in again.');
  }

  /** Closes every unit and unloads the driver. */
  async close(): Promise<void> {
    try {
      await Promise.all([...this.units].map((unit) => unit.close()));
    } finally {
      await this.backend.end();
    }
  }

  private async adopt(handle: number): Promise<Unit> {
    const info = await this.backend.call('unitInfo', handle).catch(async (error: unknown) => {
      await Promise.allSettled([this.backend.call('closeUnit', handle)]);
      throw error;
    });
    const unit: Unit = new Unit(this.backend, handle, info, () => this.units.delete(unit));
    this.units.add(unit);
    return unit;
  }
}
