// A year of eight channels on a manual clock, with seeded faults. Run it with `npm run soak`, or `npx tsx --expose-gc bench/soak.ts DAYS`.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { closeStation, quietHost } from '../src-main/testing/host';
import { LocalDisk } from '../src-main/testing/local-disk';
import { DAY, HOUR, MINUTE, SECOND } from '../src-shared/time/duration';
import { INPUTS } from '../src-shared/thermocouples/inputs';
import { ALL_TIME } from '../src-shared/run/readings';
import { parseSettings } from '../src-shared/settings/schema';
import { unitsFromFlags } from '../src-main/cli/channel-flags';
import { Driver } from '../src-main/driver/driver';
import type { Backend, BufferedReadings } from '../src-main/driver/routines';
import { Simulator } from '../src-main/driver/simulator/simulator';
import { readRecording } from '../src-main/recording/reader';
import { Station } from '../src-main/station/station';
import { ManualClock } from '../src-main/testing/manual-clock';

const DAYS = Number(process.argv[2] ?? 365);
const FAULTS_PER_DAY = 4;
// Slower than the product's, or the syncs alone would take hours. A unit's buffer holds ten minutes.
const POLL_MS = 5 * MINUTE;

/** A count and an order-sensitive hash of one channel's readings. */
class Ledger {
  count = 0;
  hash = 0;

  add(values: Iterable<number>): void {
    for (const value of values) {
      this.count++;
      this.hash = (Math.imul(this.hash, 31) + Math.round(value * 2 ** 16)) | 0;
    }
  }
}

const clock = new ManualClock();
// Every connection starts two hours before the counter wraps.
const simulator = new Simulator({ clock, driftPpm: 200, counterStartMs: 2 ** 31 - 2 * HOUR });
const serial = simulator.serials[0]!;
const delivered = Array.from({ length: 9 }, () => new Ledger());
let backend: Backend;

/** A driver that enters every reading in the ledger as it leaves. */
async function openAuditedDriver(): Promise<Driver> {
  const connection = (backend = simulator.connect());
  const call = connection.call.bind(connection);
  connection.call = async (name, ...args) => {
    const result = await call(name, ...args);
    if (name === 'readBuffered')
      (result as BufferedReadings).channels.forEach(({ values }, column) => delivered[column]!.add(values));
    return result;
  };
  return new Driver(connection, clock);
}

const root = mkdtempSync(join(tmpdir(), 'tc08-soak-'));
const folder = join(root, 'share');
const path = join(folder, 'soak.tc08');

async function during(ms: number, begin: () => void, end: () => void): Promise<void> {
  begin();
  await clock.advance(ms);
  end();
}

const FAULTS: Record<string, (size: number) => unknown> = {
  unplug: (size) =>
    during(
      size * HOUR,
      () => simulator.unplug(serial),
      () => simulator.plugIn(serial),
    ),
  silence: () => simulator.stall(serial),
  'driver crash': () => backend.end(),
  overrun: (size) => clock.freeze((11 + 30 * size) * MINUTE),
  sleep: (size) => clock.suspend(MINUTE + size * HOUR),
  'clock step': (size) =>
    during(
      HOUR,
      () => clock.step(-size * HOUR - SECOND),
      () => clock.step(2 * size * HOUR + SECOND),
    ),
  'folder gone': (size) =>
    during(
      size * 4 * HOUR,
      () => renameSync(folder, `${folder}-away`),
      () => renameSync(`${folder}-away`, folder),
    ),
};

function megabytes(): { heap: number; resident: number } {
  globalThis.gc!();
  globalThis.gc!();
  const { heapUsed, external, rss } = process.memoryUsage();
  return { heap: (heapUsed + external) / 1e6, resident: rss / 1e6 };
}

function audit(): { scans: number; gaps: number } {
  return readRecording(path, (reader) => {
    const events = [...reader.events()];
    const gapEnds = new Map(events.filter(({ kind }) => kind === 'gap').map(({ time, end }) => [time, end]));
    const steps = events.filter(({ kind }) => kind === 'clock-step');
    const stored = delivered.map(() => new Ledger());
    let last: number | undefined;
    for (const { times, columns } of reader.blocks(
      serial,
      reader.info.streams[0]!.channels.map(({ key }) => key),
      ALL_TIME,
    )) {
      columns.forEach((values, column) => stored[column]!.add(values));
      for (const time of times) {
        const step = time - (last ?? time - SECOND);
        assert.ok(step > 0, `time goes back at ${time}`);
        const explained =
          step < 1.5 * SECOND ||
          gapEnds.get(last!) === time ||
          steps.some((event) => Math.abs(event.time - time) <= POLL_MS + SECOND);
        assert.ok(explained, `no event explains the ${step} ms before ${new Date(time).toISOString()}`);
        last = time;
      }
    }
    assert.deepEqual(stored, delivered, 'the file does not hold exactly what the driver gave');
    assert.ok(
      Math.abs(clock.wall() - last!) <= 2 * SECOND,
      `the last scan is ${clock.wall() - last!} ms from the clock`,
    );
    return { scans: stored[0]!.count, gaps: gapEnds.size };
  });
}

async function main(): Promise<void> {
  mkdirSync(folder);
  const station = new Station(quietHost({ openDriver: openAuditedDriver }), {
    clock,
    pollMs: POLL_MS,
    startFileThread: new LocalDisk().start,
  });
  const units = unitsFromFlags(
    [serial],
    INPUTS.map((input) => ({ input, type: 'K' })),
    50,
  );
  await clock.drive(
    station.configure(
      parseSettings({ version: 1, converter: 'simulated', intervalMs: SECOND, temperatureUnit: 'C', units }),
    ),
  );
  await station.start({ path });

  const plan = fc.sample(
    fc.noBias(fc.tuple(fc.constantFrom(...Object.keys(FAULTS)), fc.integer({ min: 1, max: 1000 }))),
    { seed: 8, numRuns: DAYS * FAULTS_PER_DAY },
  );
  const start = clock.uptime();
  const samples: ReturnType<typeof megabytes>[] = [];
  for (const [index, [fault, size]] of plan.entries()) {
    await FAULTS[fault]!(size / 1000);
    await clock.advance(start + ((index + 1) * DAY) / FAULTS_PER_DAY - clock.uptime());
    samples.push(megabytes());
  }
  await clock.drive(closeStation(station));

  const { scans, gaps } = audit();
  console.log(
    `${DAYS} days, ${plan.length} faults, ${gaps} gaps: all ${scans} scans of 9 channels are in the file, and every hole has its event.`,
  );
  for (const kind of ['heap', 'resident'] as const) {
    // Resident memory swings by a tenth from one sample to the next, so a day is the mean of its samples.
    const mean = (day: typeof samples): number => day.reduce((sum, sample) => sum + sample[kind], 0) / day.length;
    const [first, last] = [mean(samples.slice(0, FAULTS_PER_DAY)), mean(samples.slice(-FAULTS_PER_DAY))];
    const ratio = last / first;
    console.log(
      `Memory (${kind}): ${first.toFixed(1)} MB on day 1, ${last.toFixed(1)} MB on day ${DAYS}: ${ratio.toFixed(2)}× (target: 1.10×).`,
    );
    if (ratio > 1.1) process.exitCode = 1;
  }
}

void main().finally(() => rmSync(root, { recursive: true }));
