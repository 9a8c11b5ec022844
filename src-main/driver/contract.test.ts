import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { systemClock } from '../clock';
import { openDriver, Simulator, type Driver, type Input, type Scan, type StreamOptions, type Unit } from '../index';
import { ManualClock } from '../testing/manual-clock';
import { stepsOf } from '../testing/recordings';
import { StandIn } from '../testing/stand-in';
import { tempFolder } from '../testing/temp';

interface Bench {
  serials: string[];
  openDriver(): Promise<Driver>;
  unplug(serial: string): void;
  spoil(input: Input, fault: 'over-range' | 'missing'): void;
  sleep(ms: number): Promise<void>;
  drive(work: Promise<void>): Promise<void>;
}

// On both benches input n reads a little over 100 n °C at first, and the cold junction 20 to 24 °C.
const BENCHES: Record<string, (counterStartMs: number) => Bench> = {
  simulator(counterStartMs) {
    const clock = new ManualClock();
    const simulator = new Simulator({ units: 3, clock, counterStartMs });
    for (const serial of simulator.serials)
      for (const input of [1, 2, 3, 4] as const) simulator.setProbe(serial, input, { celsius: 100 * input + 0.1 });
    return {
      serials: [...simulator.serials],
      openDriver: () => openDriver({ simulate: simulator }),
      unplug: (serial) => simulator.unplug(serial),
      spoil: (input, fault) => simulator.setProbe('SIM00/001', input, { fault }),
      sleep: (ms) => clock.sleep(ms),
      drive: (work) => clock.drive(work),
    };
  },
  koffi(counterStartMs) {
    const serials = ['AB123/001', 'AB123/002', 'AB123/003'];
    const standIn = new StandIn(tempFolder(), serials);
    standIn.set('counter-start', counterStartMs);
    standIn.set('speed', 3);
    standIn.set('open-ms', 60);
    vi.stubEnv('TC08_STAND_IN', standIn.folder);
    return {
      serials,
      openDriver: () => openDriver({ libraryPath: standIn.env.TC08_DRIVER }),
      unplug: (serial) => standIn.plug(serials.filter((other) => other !== serial)),
      spoil: (input, fault) => standIn.set(fault, `${input} 0 99999`),
      sleep: (ms) => systemClock.sleep(ms),
      drive: (work) => work,
    };
  },
};

const near = (celsius: number) => ({
  state: 'ok',
  value: expect.toSatisfy((value: number) => value >= celsius && value < celsius + 50),
});

async function take(unit: Unit, count: number, options?: StreamOptions) {
  const scans: Scan[] = [];
  for await (const scan of unit.stream(options)) if (scans.push(scan) === count) break;
  return scans;
}

describe.each(Object.keys(BENCHES))('%s', (name) => {
  function check(title: string, body: (on: Bench & { driver: Driver; unit: Unit }) => Promise<void>, counter = 0) {
    test(title, async () => {
      const bench = BENCHES[name]!(counter);
      const driver = await bench.openDriver();
      onTestFinished(() => bench.drive(driver.close()));
      await bench.drive(driver.openUnit().then((unit) => body({ ...bench, driver, unit: unit! })));
    });
  }
  const setUp = (unit: Unit) => unit.configure({ mainsHz: 50, channels: { 1: 'K', 2: 'K', 3: 'K' } });

  check('opens each unit once, blocking or in the background, even when asked at once', async ({ driver, serials }) => {
    const percents: number[] = [];
    const units = await Promise.all([
      driver.openUnit({ onProgress: (percent) => percents.push(percent) }),
      driver.openUnit({ blocking: true }),
      driver.openUnit(),
      driver.openUnit({ blocking: true }),
    ]);
    expect(units.map((unit) => unit?.info.serial)).toEqual([serials[1], serials[2], undefined, undefined]);
    expect(percents.at(-1)).toBe(100);
    expect(await driver.lastError()).toBeNull();
  });

  check('opens by serial and frees the others', async ({ driver, unit, serials }) => {
    await unit.close();
    const chosen = await driver.openUnits({ serials: [serials[2]!, serials[0]!] });
    expect(chosen.map((each) => each.info.serial)).toEqual([serials[2], serials[0]]);
    await expect(driver.openUnits({ serials: ['ZZ999/999'] })).rejects.toThrow(`ZZ999/999. Found: ${serials[1]}.`);
    expect((await driver.openUnits()).map((each) => each.info.serial)).toEqual([serials[1]]);
  });

  check('an aborted open leaves its unit free', async ({ driver, serials }) => {
    const abort = new AbortController();
    const opening = driver.openUnit({ signal: abort.signal, onProgress: () => abort.abort() });
    await expect(opening).rejects.toMatchObject({ name: 'AbortError' });
    expect((await driver.openUnit())!.info.serial).toBe(serials[1]);
  });

  check('describes the unit in three ways that agree', async ({ unit, serials, driver }) => {
    expect(unit.info).toMatchObject({ serial: serials[0], variant: 3, hardwareVersion: 1 });
    expect(await unit.infoLine('serial')).toBe(serials[0]);
    expect(await unit.infoLine('calibrationDate')).toBe(unit.info.calibrationDate);
    expect(await unit.infoLine('driverPath')).toBe('');
    expect((await unit.formattedInfo()).split('\n')[4]).toBe(`Batch and serial: ${serials[0]}`);
    expect(await driver.info()).toMatchObject({ version: unit.info.driverVersion, missing: [] });
  });

  check('needs 100 ms for each conversion', async ({ unit }) => {
    await expect(unit.minimumIntervalMs()).rejects.toMatchObject({ vendorCode: 2, vendorName: 'NO_CHANNELS_SET' });
    expect((await unit.lastError())!.remedy).toBe('Set up at least one channel.');
    await setUp(unit);
    expect(await unit.minimumIntervalMs()).toBe(400);
    await unit.configure({ mainsHz: 60, channels: { 1: 'X' }, coldJunction: false });
    expect(await unit.minimumIntervalMs()).toBe(100);
    expect(Object.keys((await take(unit, 1))[0]!)).toEqual(['timeMs', 'channels']);
  });

  check('a single reading tells over-range from missing, and spoils no neighbour', async ({ unit, spoil }) => {
    await unit.configure({ mainsHz: 50, channels: { 1: 'K', 2: 'K', 3: 'K', 4: 'K' } });
    spoil(2, 'over-range');
    spoil(4, 'missing');
    expect(await unit.readSingle()).toEqual({
      channels: {
        1: near(100),
        2: { state: 'over-range', value: null },
        3: near(300),
        4: { state: 'missing', value: null },
      },
      coldJunction: near(20),
    });
  });

  check('so does a stream', async ({ unit, spoil }) => {
    await setUp(unit);
    spoil(1, 'over-range');
    spoil(3, 'missing');
    const scans = await take(unit, 3, { intervalMs: 1 });
    expect(scans).toMatchObject(
      [0, 400, 800].map((timeMs) => ({
        timeMs,
        channels: { 1: { state: 'over-range', value: null }, 2: near(200), 3: { state: 'missing', value: null } },
        coldJunction: { ...near(20), timeMs },
      })),
    );
  });

  check('fills a missing reading only on request, marks it, and invents no first value', async ({ unit, spoil }) => {
    await setUp(unit);
    spoil(1, 'over-range');
    let last: Scan | undefined;
    for await (const scan of unit.stream({ fillMissing: true })) {
      spoil(2, 'missing');
      expect(scan.channels[1]!.state).toBe('over-range');
      if (scan.channels[2]!.state === 'ok') last = scan;
      else {
        expect(scan.channels[2]).toMatchObject({ state: 'filled', value: last!.channels[2]!.value });
        break;
      }
    }
    expect((await take(unit, 1, { fillMissing: true }))[0]!.channels[2]!.state).toBe('missing');
  });

  check(
    'deskewed times keep rising across the wrap of the counter',
    async ({ unit }) => {
      await unit.configure({ mainsHz: 60, channels: { 2: 'K', 4: 'K' } });
      const scans = await take(unit, 6, { deskew: true });
      expect(stepsOf(scans.map((scan) => scan.timeMs))).toEqual([300, 300, 300, 300, 300]);
      for (const { timeMs, channels, coldJunction } of scans) {
        expect([coldJunction, channels[2], channels[4]].map((each) => each!.timeMs - timeMs)).toEqual([0, 81, 163]);
        expect(channels).toMatchObject({ 2: near(200), 4: near(400) });
      }
    },
    2 ** 31 - 700,
  );

  for (const deskew of [false, true]) {
    check(`an unplugged unit fails alone (deskew ${deskew})`, async ({ driver, unit, unplug }) => {
      const other = (await driver.openUnit())!;
      await Promise.all([setUp(unit), setUp(other)]);
      const healthy = take(other, 5);
      const doomed = async () => {
        for await (const _ of unit.stream({ deskew })) unplug(unit.info.serial);
      };
      await expect(doomed()).rejects.toMatchObject({ name: 'DriverError', vendorCode: 16 });
      await unit.close();
      expect((await healthy).map((scan) => scan.timeMs)).toEqual([0, 400, 800, 1200, 1600]);
    });
  }

  check('a stream ends on abort, stop and close, and can start again', async ({ unit }) => {
    await setUp(unit);
    const abort = new AbortController();
    const ended: string[] = [];
    for (const [how, end] of Object.entries({
      abort: () => abort.abort(),
      stop: () => unit.stop(),
      close: () => unit.close(),
    })) {
      const times: number[] = [];
      for await (const scan of unit.stream(how === 'abort' ? { signal: abort.signal } : {})) {
        times.push(scan.timeMs);
        await end();
      }
      ended.push(`${how} ${times[0]}`);
    }
    expect(ended).toEqual(['abort 0', 'stop 0', 'close 0']);
  });

  check('overlapping calls take turns, and a stream keeps the others out', async ({ unit }) => {
    const [, first, second] = await Promise.all([setUp(unit), unit.readSingle(), unit.readSingle()]);
    expect([first.channels[1], second.channels[1]]).toEqual([near(100), near(100)]);
    const stream = unit.stream();
    await stream.next();
    for (const call of [() => unit.readSingle(), () => setUp(unit), () => take(unit, 1)])
      await expect(call()).rejects.toThrow('is streaming. Stop it first.');
    await expect(unit.legacy.start({ mainsHz: 50, channels: {} })).rejects.toMatchObject({ code: 'wrong-mode' });
    expect((await stream.next()).value!.timeMs).toBe(400);
    await stream.return();
    expect((await unit.readSingle()).channels[3]).toEqual(near(300));
  });

  check('legacy mode gives the latest reading, its median, the cycle and the versions', async (bench) => {
    const { legacy } = bench.unit;
    await expect(legacy.read(1)).rejects.toThrow('legacy.start()');
    bench.spoil(2, 'over-range');
    await legacy.start({
      mainsHz: 50,
      channels: { 1: { type: 'K', filter: 3 }, 2: { type: 'K' }, 3: { type: 'K', filter: 255 } },
    });
    while ((await legacy.cycle()) < 3) await bench.sleep(50);
    expect(await legacy.read(1)).toEqual(near(100));
    expect(await legacy.read(1, { filtered: true })).toEqual(near(100));
    expect(await legacy.read(2)).toEqual({ state: 'over-range', value: null });
    expect(await legacy.read(3, { filtered: true })).toEqual({ state: 'missing', value: null });
    expect(await legacy.coldJunction()).toEqual(near(20));
    expect(await legacy.versions()).toEqual({ hardware: 1, driver: name === 'koffi' ? 2017 : 1 });
    await bench.unit.stop();
    await expect(bench.unit.readSingle()).rejects.toThrow('close the unit and open it again');
  });

  check('a closed unit cannot reach the unit that took its handle', async ({ driver, unit }) => {
    await setUp(unit);
    await Promise.all([unit.close(), unit.close()]);
    const successor = (await driver.openUnit())!;
    await setUp(successor);
    await expect(unit.readSingle()).rejects.toMatchObject({ code: 'closed' });
    await unit.close();
    expect((await successor.readSingle()).channels[1]).toEqual(near(100));
  });

  check('bad arguments are refused by name', async ({ unit }) => {
    const configure = (setup: any) => unit.configure({ mainsHz: 50, channels: {}, ...setup });
    await expect(configure({ channels: { 9: 'K' } })).rejects.toThrow('There is no input 9');
    await expect(configure({ channels: { 1: 'Q' } })).rejects.toThrow('unknown type "Q"');
    await expect(configure({ mainsHz: 55 })).rejects.toThrow('Give 50 or 60');
    await expect(unit.readSingle()).rejects.toThrow('configure()');
    await expect(take(unit, 1, { intervalMs: 100_000 })).rejects.toThrow('from 1 to 65535');
    await expect(unit.legacy.start({ mainsHz: 50, channels: { 1: { type: 'K', filter: 256 } } })).rejects.toThrow(
      '0 to 255',
    );
  });
});
