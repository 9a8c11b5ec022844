import { utilityProcess } from 'electron';
import * as z from 'zod';
import type { UnitInfo } from '../../src-shared/thermocouples/inputs';
import type { Converter } from '../../src-shared/settings/schema';
import type { Driver } from '../driver/driver';
import { openDriver } from '../driver/open-driver';
import { Simulator } from '../driver/simulator/simulator';
import type { LaunchHost } from '../driver/vendor/host-client';
import type { FromHost } from '../driver/vendor/host-protocol';
import type { Preference, Preferences } from './preferences';

// A utility process needs no `runAsNode` fuse.
const launchHost: LaunchHost = (script, args, events) => {
  const child = utilityProcess.fork(script, args, {
    serviceName: 'TC-08 driver',
    stdio: 'ignore',
    allowLoadingUnsignedLibraries: true,
  });
  child.on('message', (message: FromHost) => events.onMessage(message));
  child.on('exit', (code) => events.onExit(`exit code ${code}`));
  return {
    send: (message) => child.postMessage(message),
    kill() {
      // The host ignores the polite signal that `child.kill` sends.
      try {
        if (child.pid) process.kill(child.pid, 'SIGKILL');
      } catch {
        // It has already gone.
      }
    },
  };
};

/** How the app opens each converter's driver. */
export class Drivers {
  readonly simulator = new Simulator();
  private readonly library: Preference<string | null>;
  private opened: { converter: Converter; driver: Driver }[] = [];

  constructor(preferences: Preferences) {
    this.library = preferences.entry('driverLibrary', z.string().nullable(), null);
  }

  /** The library file that the user chose in place of the installed one. */
  get libraryPath(): string | null {
    return this.library.get();
  }

  get openUnits(): UnitInfo[] {
    return this.opened.flatMap(({ driver }) => driver.units.map((unit) => unit.info));
  }

  async open(converter: Converter, tracePath?: string): Promise<Driver> {
    const driver = await openDriver(
      converter === 'simulated'
        ? { simulate: this.simulator }
        : { launchHost, tracePath, libraryPath: this.libraryPath ?? undefined },
    );
    this.opened = [...this.opened.filter((each) => !each.driver.ended), { converter, driver }];
    return driver;
  }

  /** Keeps the choice only if the file loads. The loaded library is closed, so that the next search uses the new one. */
  async useLibrary(path: string | null): Promise<void> {
    if (path) await (await openDriver({ launchHost, libraryPath: path })).close();
    this.library.set(path);
    await Promise.all(this.opened.filter(({ converter }) => converter === 'usb').map(({ driver }) => driver.close()));
  }
}
