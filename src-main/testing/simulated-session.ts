import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { parseSettings } from '../../src-shared/settings/schema';
import { parseChannelFlags, unitsFromFlags } from '../cli/channel-flags';
import { openDriver } from '../driver/open-driver';
import { Simulator, type SimulatorOptions } from '../driver/simulator/simulator';
import { Session } from '../session/session';
import { ManualClock } from './manual-clock';
import { tempFolder } from './temp';

interface Options extends SimulatorOptions {
  /** As for `--channel`. */
  channels?: string[];
  /** Fields of the settings file. */
  settings?: Record<string, unknown>;
  pollMs?: number;
}

/** A session that is monitoring the simulator on a manual clock, and a path to record to. */
export async function simulatedSession({ channels = ['1=K:Oven'], settings, pollMs, ...bench }: Options = {}) {
  const path = join(tempFolder(), 'run.tc08');
  const clock = new ManualClock();
  const simulator = new Simulator({ ...bench, clock });
  const session = new Session({ clock, pollMs, openDriver: () => openDriver({ simulate: simulator }) });
  const units = unitsFromFlags([...simulator.serials], parseChannelFlags(channels), 50);
  await clock.drive(
    session.configure(
      parseSettings({ version: 1, converter: 'simulated', intervalMs: 1000, temperatureUnit: 'C', units, ...settings }),
    ),
  );
  onTestFinished(() => clock.drive(session.close()));
  return { session, simulator, clock, path, serial: simulator.serials[0]! };
}
