import { onTestFinished } from 'vitest';
import { blockOf } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import type { ActionHost } from '../alarms/actions/dispatcher';
import { Alarms } from '../alarms/alarms';
import { simulatedSession } from './simulated-session';

export const OVEN = 'SIM00/001:1';
export const ROOM = 'SIM00/001:4';

/** A simulated session with an Oven and a Room, whose alarms are being checked. */
export async function alarmedSession(
  settings: Record<string, unknown>,
  { host, units }: { host?: Partial<ActionHost>; units?: number } = {},
) {
  const bench = await simulatedSession({ channels: ['1=K:Oven', '4=K:Room'], settings, units });
  const { session, clock } = bench;
  const alarms = new Alarms(session, {
    isAllowed: () => true,
    secretOf: () => undefined,
    sound: () => undefined,
    notify: () => undefined,
    ...host,
  });
  onTestFinished(() => clock.drive(alarms.close()));
  const events: RunEvent[] = [];
  session.on('event', (event) => event.kind.startsWith('alarm') && events.push(event));
  session.emit('configured', session.settings!);

  const start = session.timeline.now();
  let scans = 0;
  return {
    ...bench,
    alarms,
    events,
    /** Hands the alarms one batch of made-up scans, a second apart: the oven's reading, or the oven's and the room's. */
    feed(...rows: (number | [number, number])[]) {
      const made = rows.map((row) => ({ time: start + 1000 * scans++, values: [...[row].flat(), 20, 20] }));
      session.emit('cycle', [{ stream: bench.serial, ...blockOf(made, 3) }]);
    },
    /** Such as `active@3`, for the fourth scan. */
    changes: () =>
      events.filter(({ kind }) => kind === 'alarm').map(({ data, time }) => `${data!.state}@${(time - start) / 1000}`),
  };
}
