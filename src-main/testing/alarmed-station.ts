import type { RunEvent } from '../../src-shared/run/model';
import { blockOf, MISSING } from '../../src-shared/run/readings';
import type { Host } from '../station/host';
import { simulatedStation } from './simulated-station';

export const OVEN = 'SIM00/001:1';
export const ROOM = 'SIM00/001:4';

/** A simulated station with an Oven and a Room, whose alarms are being checked. */
export async function alarmedStation(
  settings: Record<string, unknown>,
  {
    host,
    units,
    coldJunction = MISSING,
    stepMs = 1000,
  }: { host?: Partial<Host>; units?: number; coldJunction?: number; stepMs?: number } = {},
) {
  const bench = await simulatedStation({ channels: ['1=K:Oven', '4=K:Room'], settings, units, host });
  const { station } = bench;
  const events: RunEvent[] = [];
  station.on('event', ({ event }) => event.kind.startsWith('alarm') && events.push(event));
  const start = station.timeline.now();
  let scans = 0;
  return {
    ...bench,
    alarms: station.alarms,
    events,
    /**
     * Runs one cycle on made-up scans: the oven's reading, or the oven's and the room's. Without a cold junction, no
     * jump looks like a broken probe.
     */
    feed(...rows: (number | [number, number])[]) {
      const made = rows.map((row) => {
        const [oven, room = 20] = [row].flat();
        return { time: start + stepMs * scans++, values: [oven!, room, coldJunction] };
      });
      station['cycle']([{ stream: bench.serial, ...blockOf(made, 3) }]);
    },
    /** Such as `active@3`, for the fourth scan. */
    changes: () =>
      events
        .filter(({ kind }) => kind === 'alarm')
        .map(({ data, time }) => `${data!.state}@${(time - start) / stepMs}`),
  };
}
