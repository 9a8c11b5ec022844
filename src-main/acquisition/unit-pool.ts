import { MAX_UNITS, type UnitInfo } from '../../src-shared/thermocouples/inputs';
import type { Driver } from '../driver/driver';
import type { Unit } from '../driver/unit';

export interface DiscoveryProgress {
  found: UnitInfo[];
  /** Of the unit being opened. */
  percent: number;
}

export interface DiscoveryOptions {
  wanted?: string[];
  onProgress?: (progress: DiscoveryProgress) => void;
  signal?: AbortSignal;
}

export interface Discovery {
  units: UnitInfo[];
  /** Why the search ended early, if it did. */
  error?: unknown;
}

/**
 * The driver cannot list units or open one by serial: it only opens "the next". So the pool opens what it can, and
 * keeps the units as spares until they are taken or released.
 *
 * Units share one driver while all is well. Once that has failed, every unit that is opened gets a driver of its own:
 * a crash does not say whose it was, and this way no unit can cost another a second gap.
 */
export class UnitPool {
  /** The driver that opens the next unit. */
  private searching: Driver | undefined;
  private readonly drivers = new Map<Unit, Driver>();
  private readonly spare = new Map<string, Unit>();
  private apart = false;
  private closingEndsDriver = false;

  constructor(private readonly openDriver: () => Promise<Driver>) {}

  /** Opens free units until there are no more, or until all of `wanted` are spare. */
  async discover({ wanted, onProgress, signal }: DiscoveryOptions = {}): Promise<Discovery> {
    const found = (): UnitInfo[] =>
      [...this.spare.values()].map((unit) => unit.info).sort((a, b) => a.serial.localeCompare(b.serial));
    const satisfied = (): boolean => wanted?.every((serial) => this.spare.has(serial)) ?? false;
    try {
      if (this.searching?.ended) await this.distrust();
      this.forgetDead();
      for (let opened = 0; opened < MAX_UNITS && !satisfied() && !signal?.aborted; opened++) {
        const driver = (this.searching ??= await this.openDriver());
        const unit = await driver.openUnit({ onProgress: (percent) => onProgress?.({ found: found(), percent }) });
        if (!unit) break;
        const { serial } = unit.info;
        // A spare that was unplugged and has come back is now a dead handle.
        const stale = this.spare.get(serial);
        this.spare.set(serial, unit);
        this.drivers.set(unit, driver);
        if (stale) await this.release(stale);
        if (this.apart && (wanted?.includes(serial) ?? true)) this.searching = undefined;
      }
      return { units: found() };
    } catch (error) {
      this.forgetDead();
      return { units: found(), error };
    }
  }

  /** A unit that has been found, and that nobody has taken. */
  peek(serial: string): Unit | undefined {
    return this.spare.get(serial);
  }

  take(serial: string): Unit | undefined {
    const unit = this.spare.get(serial);
    this.spare.delete(serial);
    return unit;
  }

  /** The fault may be the driver's. The units that work keep it, and no other is opened in it. */
  async distrust(): Promise<void> {
    const driver = this.searching;
    this.apart = true;
    this.searching = undefined;
    if (driver) await this.closeIfIdle(driver);
  }

  /** Closes a unit, and with it a driver that has no other use. */
  async release(unit: Unit): Promise<void> {
    const driver = this.drivers.get(unit);
    try {
      await unit.close();
    } catch {
      // Ending its driver is the only other way to free it.
      if (driver) await Promise.allSettled([driver.close()]);
    }
    this.drivers.delete(unit);
    if (driver && driver !== this.searching) await this.closeIfIdle(driver);
  }

  /** Closes the units that nobody took, so that other programs can have them. Returns how many there were. */
  async releaseSpares(): Promise<number> {
    // Otherwise every search would end by taking down the units that it had just started.
    if (this.closingEndsDriver) return this.spare.size;
    this.forgetDead();
    const units = [...this.spare.values()];
    const shared = units.flatMap((unit) => this.drivers.get(unit) ?? []).filter((driver) => this.isInUse(driver));
    this.spare.clear();
    await Promise.all(units.map((unit) => this.release(unit)));
    this.closingEndsDriver = shared.some((driver) => driver.ended);
    return units.length;
  }

  /** Closes every unit and driver. The next search starts afresh. */
  async close(): Promise<void> {
    const drivers = new Set([this.searching, ...this.drivers.values()]);
    this.searching = undefined;
    this.drivers.clear();
    this.spare.clear();
    await Promise.all([...drivers].map(async (driver) => driver?.close()));
  }

  /** Whether it holds a unit that has been taken. */
  private isInUse(driver: Driver): boolean {
    return [...this.drivers].some(([unit, own]) => own === driver && this.spare.get(unit.info.serial) !== unit);
  }

  private async closeIfIdle(driver: Driver): Promise<void> {
    if (this.isInUse(driver)) return;
    await Promise.allSettled([driver.close()]);
    this.forgetDead();
  }

  private forgetDead(): void {
    for (const [serial, unit] of this.spare) {
      if (!this.drivers.get(unit)?.ended) continue;
      this.spare.delete(serial);
      this.drivers.delete(unit);
    }
  }
}
