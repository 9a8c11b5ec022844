import { systemClock } from '../clock';
import { Driver } from './driver';
import { Simulator } from './simulator/simulator';
import { startHost, type LaunchHost } from './vendor/host-client';
import { libraryCandidates } from './vendor/locate';

export interface DriverOptions {
  /** Use the simulator instead of the vendor's library: a new one, or the one given. */
  simulate?: boolean | Simulator;
  /** The vendor's library. Without this: the one that `TC08_DRIVER` names, or the installed one. */
  libraryPath?: string;
  /**
   * A file to append every call of the vendor's library to.
   * @internal
   */
  tracePath?: string;
  /** @internal */
  launchHost?: LaunchHost;
}

/** Loads the vendor's library in a child process, or starts the simulator. One never stands in for the other. */
export async function openDriver(options: DriverOptions = {}): Promise<Driver> {
  const { simulate, libraryPath, launchHost, tracePath } = options;
  if (!simulate) return new Driver(await startHost(libraryCandidates(libraryPath), launchHost, tracePath), systemClock);
  const simulator = simulate === true ? new Simulator() : simulate;
  return new Driver(simulator.connect(), simulator.clock);
}
