import { Tc08Error } from '../../src-shared/basics/errors';
import { MAX_UNITS } from '../../src-shared/thermocouples/inputs';
import type { Clock } from '../clock';
import { Queue } from '../queue';
import { DriverError } from './driver-error';
import type { Backend, LibraryInfo } from './routines';
import { Unit } from './unit';
import { UnitLink } from './unit-link';

const PROGRESS_POLL_MS = 40;
const OPEN_TIMEOUT_MS = 20_000;

export interface OpenOptions {
  /** Called with the driver's own figure, 0 to 100, for each unit that it opens. */
  onProgress?: (percent: number) => void;
  /** Uses the vendor's blocking routine: no progress, and the other units' calls wait meanwhile. */
  blocking?: boolean;
  /** Rejects at once. The driver cannot cancel an open, so that unit is closed as soon as it has opened. */
  signal?: AbortSignal;
}

/** The vendor's library or the simulator, loaded and ready to open units. */
export class Driver {
  private readonly open = new Set<Unit>();
  private readonly opening = new Queue();
  private closing = false;
  /** @internal */
  readonly clock: Clock;

  /** @internal */
  constructor(
    private readonly backend: Backend,
    clock: Clock,
  ) {
    this.clock = clock;
  }

  /** True once the driver has crashed, hung or been closed. Its units are then gone; open a new driver. */
  get ended(): boolean {
    return this.backend.ended;
  }

  /** The units that are open. */
  get units(): Unit[] {
    return this.ended ? [] : [...this.open];
  }

  /** Which library is loaded. */
  info(): Promise<LibraryInfo> {
    return this.backend.call('library');
  }

  /** The last failure that the driver recorded while opening a unit. */
  async lastError(): Promise<DriverError | null> {
    const code = await this.backend.call('lastError', 0);
    return code === 0 ? null : new DriverError(code);
  }

  /** Opens the next free unit. Null when there is none. */
  async openUnit({ onProgress, blocking, signal }: OpenOptions = {}): Promise<Unit | null> {
    signal?.throwIfAborted();
    const abandoned = new AbortController();
    const given = signal ? AbortSignal.any([signal, abandoned.signal]) : abandoned.signal;
    const report = (percent: number): void => {
      try {
        if (!given.aborted) onProgress?.(percent);
      } catch (error) {
        abandoned.abort(error);
      }
    };
    // The driver opens one unit at a time.
    const opened = this.opening.add(async () => {
      if (given.aborted || this.closing) return this.refuseClosed();
      const handle = await (blocking ? this.backend.call('openUnit') : this.openInBackground(report));
      const unit = handle === 0 ? null : await this.adopt(handle);
      if (given.aborted || this.closing) await unit?.close();
      return this.refuseClosed() ?? unit;
    });
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(given.reason);
      given.addEventListener('abort', abort);
      void opened.then(resolve, reject).finally(() => given.removeEventListener('abort', abort));
    });
  }

  /** Opens the units with these serials, in that order; or every free unit, in the order of their serials. */
  async openUnits({ serials, ...options }: OpenOptions & { serials?: string[] } = {}): Promise<Unit[]> {
    const found = new Map<string, Unit>();
    let kept: Unit[] = [];
    try {
      while (found.size < MAX_UNITS && !serials?.every((serial) => found.has(serial))) {
        const unit = await this.openUnit(options);
        if (!unit) break;
        found.set(unit.info.serial, unit);
      }
      const free = [...found.keys()].sort();
      const absent = serials?.find((serial) => !found.has(serial));
      if (absent !== undefined)
        throw new Tc08Error('no-unit', `No free unit has the serial ${absent}. Found: ${free.join(', ') || 'none'}.`);
      kept = (serials ?? free).map((serial) => found.get(serial)!);
      return kept;
    } finally {
      await Promise.all([...found.values()].filter((unit) => !kept.includes(unit)).map((unit) => unit.close()));
    }
  }

  /** Closes every unit and unloads the driver. */
  async close(): Promise<void> {
    this.closing = true;
    try {
      await Promise.all([this.opening.idle(), ...[...this.open].map((unit) => unit.close())]);
    } finally {
      await this.backend.end();
    }
  }

  private refuseClosed(): null {
    if (this.closing) throw new Tc08Error('closed', 'The TC-08 driver was closed.');
    return null;
  }

  private async openInBackground(report: (percent: number) => void): Promise<number> {
    if (!(await this.backend.call('openUnitAsync'))) return 0;
    for (let waited = 0; waited < OPEN_TIMEOUT_MS; waited += PROGRESS_POLL_MS) {
      const { handle, percent } = await this.backend.call('openUnitProgress');
      if (handle !== 0) report(percent);
      if (handle !== null) return handle;
      await this.clock.sleep(PROGRESS_POLL_MS);
    }
    // An open cannot be cancelled, and blocks every later one.
    await Promise.allSettled([...this.open].map((unit) => unit.close()));
    await this.backend.end();
    throw new Tc08Error('driver-hung', 'The unit did not finish opening. Unplug it and plug it in again.');
  }

  private async adopt(handle: number): Promise<Unit> {
    const info = await this.backend.call('unitInfo', handle).catch(async (error: unknown) => {
      await Promise.allSettled([this.backend.call('closeUnit', handle)]);
      throw error;
    });
    const link = new UnitLink(this.backend, handle, info.serial);
    const unit: Unit = new Unit(link, info, this.clock, () => this.open.delete(unit));
    this.open.add(unit);
    return unit;
  }
}
