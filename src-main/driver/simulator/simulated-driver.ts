import { Tc08Error } from '../../../src-shared/basics/errors';
import { COLD_JUNCTION, type UnitInfo } from '../../../src-shared/thermocouples/inputs';
import type { Clock } from '../../clock';
import { DriverError, VENDOR_CODE } from '../driver-error';
import { invoke, type Backend, type Routines } from '../routines';
import { INFO_LINES } from '../unit';
import type { SimulatedUnit } from './simulated-unit';

/** What a driver sees of the simulator's units. */
export interface Bench {
  clock: Clock;
  openMs(): number;
  hasFree(): boolean;
  claim(): SimulatedUnit | undefined;
  release(unit: SimulatedUnit): void;
}

const INFO: Omit<UnitInfo, 'serial'> = {
  calibrationDate: '01Jan26',
  driverVersion: 'simulator',
  kernelDriverVersion: '0.0',
  hardwareVersion: 1,
  variant: 3,
  simulated: true,
};

const LABELS = [
  'Driver version',
  'Picopp.sys version',
  'Hardware version',
  'Unit variant',
  'Batch and serial',
  'Calibration date',
];

/** One loaded copy of the simulated driver, with handles of its own. */
export function simulatedDriver(bench: Bench): Backend {
  const { clock } = bench;
  const handles = new Map<number, SimulatedUnit>();
  let openingSince: number | undefined;
  let openError = 0;
  let ended = false;

  const unitOf = (handle: number): SimulatedUnit => {
    const unit = handles.get(handle);
    if (!unit) throw new DriverError(VENDOR_CODE.INVALID_HANDLE);
    return unit;
  };
  const unitInfo = (handle: number): UnitInfo => ({ serial: unitOf(handle).serial, ...INFO });
  const infoLine = (handle: number, line: number): string =>
    String({ ...unitInfo(handle), driverPath: '' }[INFO_LINES[line]!]);

  const routines: Routines = {
    library: () => ({ path: null, version: INFO.driverVersion, missing: [] }),
    openUnit() {
      const unit = bench.claim();
      if (!unit) return 0;
      let handle = 1;
      while (handles.has(handle)) handle++;
      handles.set(handle, unit);
      return handle;
    },
    openUnitAsync() {
      if (openingSince !== undefined) throw new DriverError((openError = VENDOR_CODE.ENUMERATION_INCOMPLETE));
      if (bench.hasFree()) openingSince = clock.monotonic();
      return openingSince !== undefined;
    },
    openUnitProgress() {
      if (openingSince === undefined) throw new DriverError((openError = VENDOR_CODE.THREAD_FAIL));
      const percent = Math.floor((100 * (clock.monotonic() - openingSince)) / bench.openMs());
      if (percent < 100) return { handle: null, percent };
      openingSince = undefined;
      return { handle: routines.openUnit(), percent: 100 };
    },
    closeUnit(handle) {
      bench.release(unitOf(handle));
      handles.delete(handle);
    },
    stop: (handle) => unitOf(handle).stop(),
    setMains: (handle, mainsHz) => unitOf(handle).setMains(mainsHz),
    setChannel: (handle, input, type) => unitOf(handle).setChannel(input, type),
    minimumIntervalMs: (handle) => unitOf(handle).minimumIntervalMs(),
    unitInfo,
    infoLine,
    formattedInfo: (handle) => LABELS.map((label, line) => `${label}: ${infoLine(handle, line)}`).join('\n'),
    lastError: (handle) => (handle === 0 ? openError : (handles.get(handle)?.lastError ?? VENDOR_CODE.INVALID_HANDLE)),
    getSingle: (handle, scale) => unitOf(handle).getSingle(scale),
    run: (handle, intervalMs) => unitOf(handle).run(intervalMs),
    readBuffered: (handle, inputs, deskew) => unitOf(handle).readBuffered(inputs, deskew),
    legacySetChannel: (handle, input, type, filter) => unitOf(handle).setChannel(input, type, filter),
    legacyRun: (handle) => unitOf(handle).legacyRun(),
    legacyGetTemp: (handle, input, filtered) => unitOf(handle).legacyGetTemp(input, filtered),
    legacyColdJunction: (handle) => unitOf(handle).legacyGetTemp(COLD_JUNCTION, false),
    legacyCycle: (handle) => unitOf(handle).legacyCycle(),
    legacyVersion: (handle) => unitInfo(handle).hardwareVersion,
    legacyDriverVersion: () => 1,
  };

  return {
    get ended() {
      return ended;
    },
    async call(name, ...args) {
      if (!ended && name === 'getSingle') await clock.sleep(unitOf(args[0] as number).singleMs());
      if (!ended && name === 'openUnit' && bench.hasFree()) await clock.sleep(bench.openMs());
      if (ended) throw new Tc08Error('closed', 'The simulated driver was closed.');
      return invoke(routines, name, args);
    },
    async end() {
      ended = true;
      for (const handle of handles.keys()) routines.closeUnit(handle);
    },
  };
}
