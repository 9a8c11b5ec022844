import { INPUTS, type Input } from '../../../src-shared/thermocouples/inputs';
import { usedInputs } from '../../../src-shared/run/channels';
import type { UnitSettings } from '../../../src-shared/settings/schema';
import type { Probe } from '../../driver/simulator/front-end';
import { unitCountFor } from '../../driver/simulator/simulator';
import type { Desktop } from '../desktop';
import type { MenuEntry } from '../menu';

const UNIT_COUNTS = [1, 2, 3, 4, 8, 20, 64];

const PROBES: [label: string, probe: Probe][] = [
  ['Hold at 300 °C', { celsius: 300 }],
  ['Hold at −40 °C', { celsius: -40 }],
  ['Open probe', { fault: 'open' }],
  ['Over-range', { fault: 'over-range' }],
  ['Missing readings', { fault: 'missing' }],
  ['Fit a type J probe', { type: 'J' }],
];

/** Faults on demand, so that people can try their alarms. */
export function handleSimulatorMenu({ station, menu, drivers: { simulator } }: Desktop): void {
  let picked = '';
  const simulated = (): Record<string, UnitSettings> =>
    station.settings?.converter === 'simulated' ? station.settings.units : {};
  // Faults strike one unit at a time, which keeps the menu small with 64 of them.
  const target = (): string =>
    [picked, ...Object.keys(simulated())].find((serial) => simulator.serials.includes(serial)) ?? simulator.serials[0]!;
  const inUse = (): boolean => Object.hasOwn(simulated(), target());

  station.on('configured', () =>
    simulator.setUnitCount(unitCountFor([...simulator.serials, ...Object.keys(simulated())])),
  );

  const probeItem = (input: Input, name: string, probe: Probe): Omit<MenuEntry, 'order'> => {
    const checked = (): boolean => JSON.stringify(simulator.probe(target(), input)) === JSON.stringify(probe);
    return {
      // A single & would mark the next letter as a shortcut.
      label: name.replaceAll('&', '&&'),
      checked,
      run: () => simulator.setProbe(target(), input, checked() ? {} : probe),
    };
  };

  menu.add(
    'Simulator',
    {
      order: 0,
      label: 'Number of units',
      submenu: () =>
        [...new Set([...UNIT_COUNTS, simulator.serials.length])]
          .sort((a, b) => a - b)
          .map((count) => ({
            label: String(count),
            type: 'radio',
            checked: () => simulator.serials.length === count,
            run: () => simulator.setUnitCount(count),
          })),
    },
    {
      order: 1,
      label: 'Unit for faults',
      enabled: () => simulator.serials.length > 1,
      submenu: () =>
        simulator.serials.map((serial) => ({
          label: serial,
          type: 'radio',
          checked: () => serial === target(),
          run: () => (picked = serial),
        })),
    },
    {
      order: 10,
      label: 'Unplug',
      enabled: () => simulator.isPluggedIn(target()),
      run: () => simulator.unplug(target()),
    },
    {
      order: 11,
      label: 'Plug in',
      enabled: () => !simulator.isPluggedIn(target()),
      run: () => simulator.plugIn(target()),
    },
    { order: 12, label: 'Stall', enabled: inUse, run: () => simulator.stall(target()) },
    ...PROBES.map(([label, probe], index): MenuEntry => ({
      order: 20 + index,
      label,
      enabled: inUse,
      submenu() {
        const unit = simulated()[target()];
        return unit ? usedInputs(unit).map((input) => probeItem(input, unit.channels[input]!.name, probe)) : [];
      },
    })),
    {
      order: 30,
      label: 'Clear all faults',
      run() {
        for (const serial of simulator.serials) {
          simulator.plugIn(serial);
          for (const input of INPUTS) simulator.setProbe(serial, input, {});
        }
      },
    },
  );
}
