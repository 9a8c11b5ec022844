import { powerMonitor } from 'electron';
import { ON_BATTERY } from '../../../src-shared/run/power';
import type { Desktop } from '../desktop';

// Linux announces no change of supply.
const CHECK_MS = 30_000;

/** Warns once each time that a run comes to depend on the battery. */
export function handleBattery({ station, notices }: Desktop): void {
  let wasAtRisk = false;

  function check(): void {
    const isAtRisk = station.phase !== 'idle' && powerMonitor.isOnBatteryPower();
    if (!isAtRisk) notices.clear('battery');
    else if (!wasAtRisk) notices.show({ id: 'battery', level: 'warning', text: ON_BATTERY });
    wasAtRisk = isAtRisk;
  }

  station.on('phase', check);
  powerMonitor.on('on-battery', check).on('on-ac', check);
  setInterval(check, CHECK_MS).unref();
}
