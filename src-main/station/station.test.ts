import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../src-shared/time/duration';
import { batchOf, readAll, stepsOf } from '../testing/recordings';
import { simulatedStation } from '../testing/simulated-station';
import { tempFolder } from '../testing/temp';
import { readInterrupted } from './file/interrupted';
import type { Station } from './station';
import { Thinner } from './run/thinner';

/** The first channel of the first unit, as the monitor gets it. */
function watch(station: Station) {
  const live = { times: [] as number[], values: [] as number[] };
  station.on('cycle', ({ batches: [batch] }) => {
    live.times.push(...(batch?.times ?? []));
    live.values.push(...(batch?.columns[0] ?? []));
  });
  return live;
}

describe('a lost unit', () => {
  test('is shown at once, retried for ever and back within 3 s, as one gap, while the other carries on', async () => {
    const { station, simulator, clock, path } = await simulatedStation({ units: 2 });
    const [lost, other] = simulator.serials as [string, string];
    await station.start({ path });
    await clock.advance(5 * SECOND);
    simulator.unplug(lost);
    await clock.advance(300);
    expect(station.status().readouts[`${lost}:1`]).toMatchObject({ state: 'disconnected', value: null });
    await clock.advance(10 * MINUTE);
    simulator.plugIn(lost);
    const back = clock.wall();
    await clock.advance(5 * SECOND);
    expect(station.status().readouts[`${lost}:1`]!.state).toBe('ok');
    await station.stop();

    const { channels, events } = readAll(path);
    const { times } = channels[`${lost} Oven`]!;
    expect(events).toMatchObject([{ kind: 'gap', stream: lost, time: times[4], end: times[5] }]);
    expect(times[5]! - back).toBeLessThan(3 * SECOND);
    expect(new Set(stepsOf(channels[`${other} Oven`]!.times))).toEqual(new Set([1000]));
  });

  test('that goes silent shows no old value, and is reopened without disturbing the other', async () => {
    const { station, simulator, clock, path, serial } = await simulatedStation({ units: 2 });
    await station.start({ path });
    await clock.advance(5 * SECOND);
    simulator.stall(serial);
    await clock.advance(3 * SECOND);
    expect(station.status().readouts[`${serial}:1`]).toMatchObject({ state: 'missing', value: null });
    await clock.advance(9 * SECOND);
    expect(station.status().readouts[`${serial}:1`]!.state).toBe('ok');
    await station.stop();
    expect(readAll(path).events).toMatchObject([{ kind: 'gap', stream: serial, end: expect.any(Number) }]);
  });
});

test('a listener that throws costs no scan', async () => {
  const { station, clock, path } = await simulatedStation();
  const faults: unknown[] = [];
  station.on('fault', ({ error }) => faults.push(error));
  station.on('cycle', () => JSON.parse('{'));
  await station.start({ path });
  await clock.advance(5 * SECOND);
  expect(readAll(path).channels.Oven!.times).toHaveLength(5);
  expect(faults[0]).toBeInstanceOf(SyntaxError);
});

describe('a long interval', () => {
  test.each(['last', 'mean'])('keeps the %s of a stream that stays live', async (keep) => {
    const { station, clock, path } = await simulatedStation({ settings: { intervalMs: 10 * SECOND, keep } });
    const live = watch(station);
    await station.start({ path });
    await clock.advance(35 * SECOND);
    expect(new Set(stepsOf(live.times))).toEqual(new Set([2000]));
    const { times, values } = readAll(path).channels.Oven!;
    expect(times).toEqual([0, 5, 10, 15].map((index) => live.times[index]));
    const mean = (last: number) => live.values.slice(last - 4, last + 1).reduce((sum, value) => sum + value) / 5;
    expect(values.slice(1)).toEqual(
      [5, 10, 15].map((last) => (keep === 'last' ? live.values[last] : Math.fround(mean(last)))),
    );
  });

  test('makes no mean of an over-range reading, skips missing ones, and keeps its grid across an outage', () => {
    const thinner = new Thinner({ intervalMs: 4000, streamIntervalMs: 2000, span: null, steady: Number }, 'mean');
    const { times, columns } = thinner.add(
      batchOf(
        'unit',
        [0, 2000, 4000, 6000, 8000, 10_000, 12_000, 14_000, 62_200, 64_200],
        [1, 2, Infinity, NaN, 5, NaN, NaN, 7, 9, 10],
      ),
    );
    expect([...times]).toEqual([0, 4000, 8000, 12_000, 64_200]);
    expect([...columns[0]!]).toEqual([1, Infinity, 5, NaN, 9.5]);
  });
});

describe('a file that cannot be written', () => {
  async function recordingInFolder() {
    const rig = await simulatedStation();
    const folder = join(dirname(rig.path), 'stick');
    mkdirSync(folder);
    const path = join(folder, 'run.tc08');
    const live = watch(rig.station);
    await rig.station.start({ path });
    await rig.clock.advance(5 * SECOND);
    return { ...rig, folder, path, live };
  }

  test('holds its readings while its folder is gone, and writes them when it returns', async () => {
    const { station, clock, folder, path, live } = await recordingInFolder();
    renameSync(folder, `${folder}-away`);
    await clock.advance(HOUR / 2);
    expect(station.recording!.writeProblem).toMatch(/the folder .*stick has gone/);
    await expect(station.stop()).rejects.toThrow(/not saved yet/);
    renameSync(`${folder}-away`, folder);
    await clock.advance(2 * SECOND);
    expect(station.recording!.writeProblem).toBeNull();
    await station.stop();
    expect(readAll(path).channels.Oven).toEqual(live);
    expect(readdirSync(folder)).toEqual(['run.tc08']);
  });

  test('moves, whole, to another place when its folder is deleted', async () => {
    const { station, clock, folder, live } = await recordingInFolder();
    rmSync(folder, { recursive: true });
    await clock.advance(MINUTE);
    await expect(station.moveTo(join(folder, 'still gone'))).rejects.toThrow(/folder is missing/);
    const elsewhere = join(tempFolder(), 'run.tc08');
    await station.moveTo(dirname(elsewhere));
    await clock.advance(5 * SECOND);
    await station.stop();
    expect(readAll(elsewhere).channels.Oven).toEqual(live);
  });

  test('is put back, whole, when someone deletes it', async () => {
    const { station, clock, path, live } = await recordingInFolder();
    rmSync(path);
    await clock.advance(5 * SECOND);
    await station.stop();
    expect(readAll(path).channels.Oven).toEqual(live);
  });
});

test('resuming with the clock behind the file overwrites nothing, and an absent unit makes one gap', async () => {
  const { station, simulator, serial, clock, path } = await simulatedStation();
  await station.start({ path });
  await clock.advance(HOUR / 6);
  await station.stop();
  const before = readAll(path).channels.Oven!;

  const later = await simulatedStation();
  later.simulator.unplug(serial);
  await later.clock.drive(later.station.resume(readInterrupted(path)));
  await later.clock.advance(20 * SECOND);
  later.simulator.plugIn(simulator.serials[0]!);
  await later.clock.advance(5 * SECOND);
  await later.station.stop();

  const { channels, events } = readAll(path);
  const { times, values } = channels.Oven!;
  expect(values.slice(0, 600)).toEqual(before.values);
  expect(times.length).toBeGreaterThan(602);
  expect(events).toMatchObject([{ kind: 'gap', time: times[599], end: times[600] }, { kind: 'clock-step' }]);
});
