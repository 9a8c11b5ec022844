import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDriver } from '../src-main/driver/open-driver';
import { Simulator } from '../src-main/driver/simulator/simulator';
import { readRecording } from '../src-main/recording/reader';
import { Session } from '../src-main/session/session';
import { SECOND } from '../src-shared/time/duration';
import { ALL_TIME, type TimeRange } from '../src-shared/run/readings';
import { eightChannels } from './apps';
import type { Benchmark } from './benchmark';

const SETTLE_MS = 3 * SECOND;

/** The scans that were due in the range, and how many of them are not in the file with all their readings. */
function countScans(path: string, range: TimeRange): { due: number; lost: number } {
  return readRecording(path, (reader) => {
    let [due, lost] = [0, 0];
    for (const { key, channels, intervalMs } of reader.info.streams) {
      const keys = channels.map((channel) => channel.key);
      const whole = [...reader.blocks(key, keys, ALL_TIME)].flatMap(({ times, columns }) =>
        [...times].filter((_, row) => columns.every((column) => Number.isFinite(column[row]))),
      );
      for (let time = range.from; time < range.to; time += intervalMs, due++)
        if (!whole.some((scan) => Math.abs(scan - time) <= 0.6 * intervalMs)) lost++;
    }
    return { due, lost };
  });
}

export const manyUnits: Benchmark = async ({ quick, scratch }) => {
  const simulator = new Simulator({ units: quick ? 8 : 64 });
  const session = new Session({ openDriver: () => openDriver({ simulate: simulator }) });
  const path = join(scratch, 'units.tc08');
  let range: TimeRange;
  let percent: number;
  try {
    await session.discover('simulated');
    await session.configure(eightChannels(simulator.serials));
    session.startRecording(path);
    await sleep(SETTLE_MS);
    const [from, before] = [session.status().now, process.cpuUsage()];
    await sleep((quick ? 5 : 30) * SECOND);
    const { user, system } = process.cpuUsage(before);
    range = { from, to: session.status().now };
    percent = (100 * (user + system)) / 1000 / (range.to - range.from);
    await sleep(SETTLE_MS);
  } finally {
    await session.close();
  }
  const { due, lost } = countScans(path, range);
  return [
    {
      work: `${simulator.serials.length} simulated units × 8 channels, headless`,
      ours: `${percent.toFixed(1)} % of a core`,
      peer: 'none',
      result: `${lost} of ${due} scans lost`,
      target: 'no scan lost, under 10 %',
      met: lost === 0 && percent < 10,
    },
  ];
};
