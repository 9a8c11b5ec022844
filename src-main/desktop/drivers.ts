import { utilityProcess } from 'electron';
import type { Converter } from '../../src-shared/settings/schema';
import type { Driver } from '../driver/driver';
import { openDriver } from '../driver/open-driver';
import { Simulator } from '../driver/simulator/simulator';
import type { LaunchHost } from '../driver/vendor/host-client';
import type { FromHost } from '../driver/vendor/host-protocol';
import type { Preferences } from './preferences';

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

  constructor(readonly preferences: Preferences) {}

  open(converter: Converter): Promise<Driver> {
    return openDriver(converter === 'simulated' ? { simulate: this.simulator } : { launchHost });
  }
}
