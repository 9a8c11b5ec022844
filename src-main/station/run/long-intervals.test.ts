import { expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../../src-shared/time/duration';
import { readAll, stepsOf } from '../../testing/recordings';
import { simulatedStation } from '../../testing/simulated-station';

const TEN_SECONDS = { intervalMs: 10 * SECOND };

test.each([3, 5, 8, 13, 24])('two units keep one grid after one was away for %i s', async (seconds) => {
  const processing = { formulas: [{ name: 'Apart', expression: '[SIM00/001:1] - [SIM00/002:1]' }] };
  const { station, simulator, clock, path } = await simulatedStation({
    units: 2,
    settings: { ...TEN_SECONDS, processing },
  });
  await station.start({ path });
  await clock.advance(27 * SECOND);
  simulator.unplug('SIM00/002');
  await clock.advance(seconds * SECOND);
  simulator.plugIn('SIM00/002');
  await clock.advance(2 * MINUTE);
  await station.stop();

  const { channels } = readAll(path);
  const [{ times: grid }, { times }] = [channels['SIM00/001 Oven']!, channels['SIM00/002 Oven']!];
  for (const time of times) expect(Math.min(...grid.map((due) => Math.abs(due - time)))).toBeLessThanOrEqual(1500);
  // Both follow the simulated oven's ramp of a third of a degree a second.
  const apart = channels.Apart!.values.slice(0, -1).filter(Number.isFinite);
  expect(apart.length).toBeGreaterThan(11);
  expect(Math.max(...apart.map(Math.abs))).toBeLessThan(0.7);
});

test('the grid outlasts a crash, a pause and a step of the clock', async () => {
  const { station, clock, path, kill, resumed } = await simulatedStation({ settings: TEN_SECONDS });
  await station.start({ path });
  await clock.advance(21 * SECOND);
  kill();
  await clock.advance(3 * SECOND);
  const later = await resumed();
  await clock.advance(20 * SECOND);
  later.pause();
  await clock.advance(13 * SECOND);
  later.unpause();
  clock.step(HOUR + 3 * SECOND);
  await clock.advance(20 * SECOND);
  await later.stop();
  const steps = stepsOf(readAll(path).channels.Oven!.times).map((step) => step % (HOUR + 3 * SECOND));
  expect(steps.map((step) => Math.round(step / 10_000) * 10)).toEqual([10, 10, 10, 10, 20, 10]);
});

test('"last" leaves the cell empty when the channel has dropped out', async () => {
  const { station, simulator, serial, clock, path } = await simulatedStation({ settings: TEN_SECONDS });
  await station.start({ path });
  await clock.advance(5 * SECOND);
  simulator.setProbe(serial, 1, { fault: 'missing' });
  await clock.advance(7 * SECOND);
  expect(readAll(path).channels.Oven!.values).toEqual([expect.closeTo(22, 0), NaN]);
});

test('"mean" leaves a broken current loop out', async () => {
  const scaling = {
    kind: 'linear',
    unit: 'bar',
    points: [
      [4, 0],
      [20, 10],
    ],
  };
  const processing = { channels: { Pressure: { board: { range: '4-20mA', mvPerMa: 2 }, scaling } } };
  const { station, simulator, serial, clock, path } = await simulatedStation({
    channels: ['1=X:Pressure'],
    settings: { ...TEN_SECONDS, keep: 'mean', processing },
  });
  const drive = async (milliamps: number, seconds: number) => {
    simulator.setProbe(serial, 1, { millivolts: 2 * milliamps });
    await clock.advance(seconds * SECOND);
  };
  await drive(12, 3);
  await station.start({ path });
  await drive(12, 7);
  await drive(0, 16);
  await drive(12, 10);
  const fiveBar = expect.closeTo(5, 2);
  expect(readAll(path).channels.Pressure!.values).toEqual([fiveBar, fiveBar, NaN, fiveBar]);
});

test('a clock set back while waiting, or before the next run, dates that run by the new time', async () => {
  const start = { condition: { expression: '[Oven] > 30' } };
  const { station, clock } = await simulatedStation({ settings: { runs: { start } } });
  const expectRightTime = async () => {
    await clock.advance(30 * SECOND);
    const { info } = readAll(station.recording!.path);
    expect(Math.abs(info.last! - clock.wall())).toBeLessThan(1500);
    expect(info.last! - info.first!).toBeLessThan(31 * SECOND);
  };
  await station.start();
  clock.step(-HOUR);
  await expectRightTime();
  clock.step(-HOUR);
  await clock.advance(2 * SECOND);
  await station.next();
  await expectRightTime();
});
