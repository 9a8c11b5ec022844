import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ElectronApplication } from 'playwright';
import { formatDuration, SECOND } from '../src-shared/time/duration';
import { emptyApp, ourApp, withApp } from './apps';
import { median, type Benchmark } from './benchmark';

/** Memory rises and falls by about this much between collections. */
const STEADY = 1.03;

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

export const memory: Benchmark = async ({ quick, scratch }) => {
  const third = quick ? 5 : 35;
  const peer = await withApp(await emptyApp(scratch), (app) => medianOver(app, 5));
  const [middle, last] = await withApp(await ourApp(scratch), async (app, page) => {
    await page.locator('.plot-area').waitFor();
    await page.getByRole('button', { name: 'Record', exact: true }).click();
    await page.getByRole('button', { name: 'Stop', exact: true }).waitFor();
    await sleep(third * SECOND);
    return [await medianOver(app, third), await medianOver(app, third)] as const;
  });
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
      work: `The same, in the last third of ${formatDuration(3 * third * SECOND)}`,
      ours: `${last.toFixed(0)} MB`,
      peer: `our own in the middle third: ${middle.toFixed(0)} MB`,
      result: `${(last / middle).toFixed(2)}×`,
      target: `not growing (at most ${STEADY}×)`,
      met: last <= STEADY * middle,
    },
  ];
};
