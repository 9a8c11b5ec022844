import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ElectronApplication } from 'playwright';
import { readRecording } from '../src-main/recording/reader';
import { CHUNK_SCANS } from '../src-main/recording/schema';
import { SECOND } from '../src-shared/time/duration';
import { emptyApp, ourApp, withApp } from './apps';
import { median, type Benchmark } from './benchmark';

/** Memory rises and falls by about this much between collections. */
const STEADY = 1.03;
/** A chunk would take a quarter of an hour to fill at the true pace. */
const FOLDING_SPEED = 20;
const FOLDS = 4;

/** All of the app's processes. On Linux a shared page is counted once; elsewhere these are working sets. */
async function megabytes(app: ElectronApplication): Promise<number> {
  const processes = await app.evaluate((main) => main.app.getAppMetrics());
  const kilobytes = processes.map(({ pid, memory }) =>
    process.platform === 'linux'
      ? Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))![1])
      : memory.workingSetSize,
  );
  return kilobytes.reduce((sum, each) => sum + each) / 1024;
}

async function medianOver(app: ElectronApplication, seconds: number): Promise<number> {
  const samples = [];
  for (let second = 0; second < seconds; second++) {
    await sleep(SECOND);
    samples.push(await megabytes(app));
  }
  return median(samples);
}

/** Makes the clocks and timers of the app's main process run fast, and with them the simulator. */
const SPEED_UP = `(() => {
  const os = process.mainModule.require('node:os');
  const [now, later] = [performance.now.bind(performance), setTimeout];
  const [start, wall, uptime] = [now(), Date.now(), os.uptime()];
  const passed = () => (now() - start) * ${FOLDING_SPEED};
  performance.now = () => start + passed();
  Date.now = () => Math.floor(wall + passed());
  os.uptime = () => uptime + passed() / 1000;
  globalThis.setTimeout = (work, ms = 0, ...args) => later(work, ms / ${FOLDING_SPEED}, ...args);
})()`;

/** Records for three thirds of so many seconds, and gives the memory in the second and the third, and the chunks folded. */
async function recording(scratch: string, third: number, isFast: boolean): Promise<[number, number, number]> {
  const folder = join(scratch, isFast ? 'fast' : 'true');
  return withApp(await ourApp(scratch, { folder }), async (app, page) => {
    await page.locator('.plot-area').waitFor();
    await page.getByRole('button', { name: 'Record', exact: true }).click();
    await page.getByRole('button', { name: 'Stop', exact: true }).waitFor();
    if (isFast) await app.evaluate(SPEED_UP);
    await sleep(third * SECOND);
    const [middle, last] = [await medianOver(app, third), await medianOver(app, third)];
    const path = join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tc08'))!,
    );
    const { scans } = readRecording(path, (reader) => reader.extent(reader.info.streams[0]!.key));
    return [middle, last, Math.floor(scans / CHUNK_SCANS)];
  });
}

export const memory: Benchmark = async ({ quick, scratch }) => {
  const peer = await withApp(await emptyApp(scratch), (app) => medianOver(app, 5));
  const [, last] = await recording(scratch, quick ? 5 : 35, false);
  const [middle, end, folds] = await recording(scratch, quick ? 5 : 65, true);
  return [
    {
      work: 'Memory while recording 8 channels with the chart live',
      ours: `${last.toFixed(0)} MB`,
      peer: `an empty Electron app: ${peer.toFixed(0)} MB`,
      result: `${(last / peer).toFixed(2)}×`,
      target: 'at most 1.5×',
      met: last <= 1.5 * peer,
    },
    {
      work: `The same at ${FOLDING_SPEED} times the pace, in the last third of a run that folded ${folds} chunks`,
      ours: `${end.toFixed(0)} MB`,
      peer: `our own in the middle third: ${middle.toFixed(0)} MB`,
      result: `${(end / middle).toFixed(2)}×`,
      target: `not growing (at most ${STEADY}×), through ${FOLDS} folds`,
      met: end <= STEADY * middle && folds >= FOLDS,
    },
  ];
};
