import { expect, test } from 'vitest';
import { THERMOCOUPLE_TYPES, type InputType } from '../../../src-shared/thermocouples/inputs';
import { ManualClock } from '../../testing/manual-clock';
import { examine } from '../doctor/report';
import { openDriver } from '../open-driver';
import { Simulator, type SimulatorOptions } from './simulator';

const SERIAL = 'SIM00/001';

async function bench(options?: SimulatorOptions) {
  const clock = new ManualClock();
  const simulator = new Simulator({ ...options, clock });
  const unit = (await clock.drive((await openDriver({ simulate: simulator })).openUnit()))!;
  const read = async (type: InputType) => {
    await unit.configure({ mainsHz: 50, channels: { 1: type } });
    return (await clock.drive(unit.readSingle())).channels[1]!;
  };
  const stream = async () => {
    await unit.configure({ mainsHz: 50, channels: { 1: 'K' } });
    await unit.start(200);
  };
  return { clock, simulator, unit, read, stream };
}

test.each(THERMOCOUPLE_TYPES)('a type %s probe reads right', async (type) => {
  const { simulator, read } = await bench();
  simulator.setProbe(SERIAL, 1, { celsius: 350 });
  expect((await read(type)).value).toBeCloseTo(350, 0);
});

test('a J probe read as K is wrong by what the tables say', async () => {
  const { simulator, read } = await bench();
  simulator.setProbe(SERIAL, 1, { type: 'J', celsius: 200 });
  // NIST: J gives 10.779 mV at 200 °C and 1.200 at 23.5 °C. K gives 0.939 at 23.5 °C, and the sum, 10.518, at 258.9 °C.
  expect((await read('K')).value).toBeCloseTo(258.9, 0);
  expect((await read('X')).value).toBeCloseTo(9.579, 2);
});

test('a probe stays fitted when the input is set to another type', async () => {
  const { simulator, unit, read } = await bench();
  simulator.setProbe(SERIAL, 1, { celsius: 200 });
  await unit.configure({ mainsHz: 50, channels: { 1: 'J' } });
  await unit.start(200);
  await unit.stop();
  expect((await read('K')).value).toBeCloseTo(258.9, 0);
});

test('millivolts come in steps of 0.149 µV, and are over-range past ±70', async () => {
  const { simulator, read } = await bench();
  simulator.setProbe(SERIAL, 1, { millivolts: 0.01 });
  const steps = (await read('X')).value! / 0.000149;
  expect(steps).toBeCloseTo(Math.round(steps), 3);
  const states = [];
  for (const millivolts of [-70.1, -69.9, 69.9, 70.1]) {
    simulator.setProbe(SERIAL, 1, { millivolts });
    states.push((await read('X')).state);
  }
  expect(states).toEqual(['over-range', 'ok', 'ok', 'over-range']);
  expect((await read('E')).state).toBe('over-range');
});

test('a probe that breaks reads as a noisy room from then on, with no flag', async () => {
  const { simulator, clock, unit, stream } = await bench();
  simulator.setProbe(SERIAL, 1, { celsius: 300 });
  await stream();
  clock.freeze(2000);
  simulator.setProbe(SERIAL, 1, { fault: 'open' });
  clock.freeze(20_000);
  const values = (await unit.poll()).scans.map((scan) => scan.values[0]!);
  expect(values.slice(0, 10).map(Math.round)).toEqual(Array(10).fill(300));
  const open = values.slice(10);
  expect(Math.min(...open)).toBeGreaterThan(21);
  expect(Math.max(...open)).toBeLessThan(26);
  expect(Math.max(...open) - Math.min(...open)).toBeGreaterThan(0.5);
});

test('the counter drifts against the clock, and the buffer keeps the last 600 scans', async () => {
  const { clock, unit, stream } = await bench({ driftPpm: 1000 });
  await stream();
  clock.freeze(1_000_300);
  const { scans } = await unit.poll();
  expect([scans.length, scans.at(-1)!.time]).toEqual([600, 1_001_000]);
});

test('a stalled stream fails rather than wait for ever', async () => {
  const { simulator, clock, unit } = await bench();
  await unit.configure({ mainsHz: 50, channels: { 1: 'K' } });
  const loop = async () => {
    for await (const _ of unit.stream()) simulator.stall(SERIAL);
  };
  await expect(clock.drive(loop())).rejects.toMatchObject({ code: 'stalled' });
});

test("every one of the doctor's assumptions holds on the simulator", async () => {
  const clock = new ManualClock();
  const simulate = new Simulator({ clock, units: 2 });
  const report = await clock.drive(examine({ openDriver: () => openDriver({ simulate }), depth: 'check', full: true }));
  expect(report.checks.map((check) => check.verdict)).toEqual(Array(9).fill('held'));
});
