import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { systemClock, type Clock } from '../src-main/clock';
import { openDriver } from '../src-main/driver/open-driver';
import { Simulator } from '../src-main/driver/simulator/simulator';
import { readRecording } from '../src-main/recording/reader';
import { CHUNK_SCANS } from '../src-main/recording/schema';
import { Station } from '../src-main/station/station';
import { closeStation, quietHost } from '../src-main/testing/host';
import { ALL_TIME, firstAtOrAfter, type TimeRange } from '../src-shared/run/readings';
import { SECOND } from '../src-shared/time/duration';
import { eightChannels } from './apps';
import type { Benchmark } from './benchmark';

const SETTLE_MS = 3 * SECOND;
/** The run that folds chunks would take an hour at the true pace. */
const FOLDING_SPEED = 20;
const FOLDS = 3;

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
        if (!(whole[firstAtOrAfter(whole, time - 0.6 * intervalMs)]! <= time + 0.6 * intervalMs)) lost++;
    }
    return { due, lost };
  });
}

function fasterClock(speed: number): Clock {
  const [wall, start] = [Date.now(), performance.now()];
  const monotonic = (): number => (performance.now() - start) * speed;
  const sleep: Clock['sleep'] = (ms, signal) => systemClock.sleep(ms / speed, signal);
  return { monotonic, uptime: monotonic, wall: () => wall + monotonic(), sleep };
}

/** Records for `ms` on the clock. The share of a core is of the whole process, the file's thread included. */
async function record(
  units: number,
  path: string,
  clock: Clock,
  ms: number,
): Promise<{ percent: number; longestMs: number; due: number; lost: number }> {
  const simulator = new Simulator({ units, clock });
  const station = new Station(quietHost({ openDriver: () => openDriver({ simulate: simulator }) }), { clock });
  const delays = monitorEventLoopDelay({ resolution: 1 });
  let range: TimeRange;
  let percent: number;
  try {
    await station.discover('simulated');
    await station.configure(eightChannels(simulator.serials));
    await station.start({ path });
    await clock.sleep(SETTLE_MS);
    const [from, before] = [station.status().now, process.cpuUsage()];
    // Its timer costs CPU time of its own.
    if (clock !== systemClock) delays.enable();
    await clock.sleep(ms);
    delays.disable();
    const { user, system } = process.cpuUsage(before);
    range = { from, to: station.status().now };
    percent = (100 * (user + system)) / 1000 / (range.to - range.from);
    await clock.sleep(SETTLE_MS);
  } finally {
    await closeStation(station);
  }
  return { percent, longestMs: delays.max / 1e6, ...countScans(path, range) };
}

export const manyUnits: Benchmark = async ({ quick, scratch }) => {
  const [units, folds] = quick ? [8, 1] : [64, FOLDS];
  const { intervalMs } = eightChannels(['SIM00/001']);
  const steady = await record(units, join(scratch, 'units.tc08'), systemClock, (quick ? 5 : 30) * SECOND);
  const folding = await record(
    units,
    join(scratch, 'folds.tc08'),
    fasterClock(FOLDING_SPEED),
    (folds + 0.1) * CHUNK_SCANS * intervalMs,
  );
  return [
    {
      work: `${units} simulated units × 8 channels, headless`,
      ours: `${steady.percent.toFixed(1)} % of a core`,
      peer: 'none',
      result: `${steady.lost} of ${steady.due} scans lost`,
      target: 'no scan lost, under 10 %',
      met: steady.lost === 0 && steady.percent < 10,
    },
    {
      work: `The same at ${FOLDING_SPEED} times the pace, through ${folds} folds: the polling thread's longest block`,
      ours: `${folding.longestMs.toFixed(0)} ms`,
      peer: 'none',
      result: `${folding.lost} of ${folding.due} scans lost`,
      target: 'no scan lost, 50 ms',
      met: folding.lost === 0 && folding.longestMs <= 50,
    },
  ];
};
