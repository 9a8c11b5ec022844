import { dirname, join } from 'node:path';
import type { Action } from '../../../src-shared/alarms/schema';
import { openDriver } from '../../driver/open-driver';
import { Station } from '../../station/station';
import { simulatorFor } from '../choose-units';
import { ringBell, tell } from '../output';
import { secretOf } from './alarms';
import { makeExport } from './auto-export';

/** A station as the command has it. `serials` are those that the simulator must have. */
export function commandStation(
  out: string,
  serials: string[] | undefined,
  isAllowed: (action: Action) => boolean,
): Station {
  const simulator = simulatorFor(serials);
  const station: Station = new Station({
    openDriver: (converter) => openDriver({ simulate: converter === 'simulated' && simulator }),
    pathFor: (name) => (station.settings?.runs?.name ? join(dirname(out), `${name}.tc08`) : out),
    isAllowed,
    secretOf,
    sound: ringBell,
    // Every change is printed already.
    notify: () => undefined,
    export: makeExport,
    exportFailed(message) {
      tell(`tc08: ${message}`);
      process.exitCode = 1;
    },
  });
  return station;
}
