import { MAX_UNITS, type UnitInfo } from '../../src-shared/thermocouples/inputs';
import type { Driver } from '../driver/driver';
import type { Unit } from '../driver/unit';

export interface DiscoveryProgress {
  found: UnitInfo[];
  /** Of the unit being opened. */
  percent: number;
}

export interface Discovery {
  units: UnitInfo[];
  /** Why the search ended early, if it did. */
  error?: unknown;
}

/**
 * The driver cannot list units or open one by serial: it only opens "the next". So the pool opens what it can, and
 * keeps the units as spares until they are taken or released. It also replaces a driver that has died.
 */
export class UnitPool {
  private driver: Driver | undefined;
  private readonly spare = new Map<string, Unit>();
  private closingEndsDriver = false;

  constructor(private readonly openDriver: () => Promise<Driver>) {}

  /** Opens free units until there are no more, or until all of `wanted` are spare. */
  async discover(
    options: { wanted?: string[]; onProgress?: (progress: DiscoveryProgress) => void; signal?: AbortSignal } = {},
  ): Promise<Discovery> {
    const found = (): UnitInfo[] =>
      [...this.spare.values()].map((unit) => unit.info).sort((a, b) => a.serial.localeCompare(b.serial));
    const satisfied = (): boolean => options.wanted?.every((serial) => this.spare.has(serial)) ?? false;
    try {
      if (!this.driver || this.driver.ended) {
        await this.close();
        this.driver = await this.openDriver();
      }
      for (let opened = 0; opened < MAX_UNITS && !satisfied() && !options.signal?.aborted; opened++) {
        const unit = await this.driver.openUnit({
          onProgress: (percent) => options.onProgress?.({ found: found(), percent }),
        });
        if (!unit) break;
        // A spare that was unplugged and has come back is now a dead handle.
        await this.spare.get(unit.info.serial)?.close();
        this.spare.set(unit.info.serial, unit);
      }
      return { units: found() };
    } catch (error) {
      if (this.driver?.ended) this.spare.clear();
      return { units: found(), error };
    }
  }

  take(serial: string): Unit | undefined {
    const unit = this.spare.get(serial);
    this.spare.delete(serial);
    return unit;
  }

  /** Closes the units that nobody took, so that other programs can have them. Returns how many there were. */
  async releaseSpares(): Promise<number> {
    // Otherwise every search would end by taking down the units that it had just started.
    if (this.closingEndsDriver) return this.spare.size;
    const units = [...this.spare.values()];
    const working = this.driver?.ended === false;
    this.spare.clear();
    await Promise.all(units.map((unit) => unit.close()));
    if (working && units.length > 0 && this.driver?.ended) this.closingEndsDriver = true;
    return units.length;
  }

  /** Closes every unit and the driver. The next search starts a new one. */
  async close(): Promise<void> {
    const driver = this.driver;
    this.driver = undefined;
    this.spare.clear();
    await driver?.close();
  }
}
