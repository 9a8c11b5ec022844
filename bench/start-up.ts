import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright';
import { emptyApp, ourApp, type Launch } from './apps';
import { formatMs, median, type Benchmark } from './benchmark';

/** Nothing attaches to the app until it has had this long to start undisturbed. */
const UNDISTURBED_MS = 1500;

const FIRST_PAINT = `new Promise((resolve) => new PerformanceObserver((list) => {
  const [paint] = list.getEntriesByName('first-contentful-paint');
  if (paint) resolve(performance.timeOrigin + paint.startTime);
}).observe({ type: 'paint', buffered: true }))`;

/** From starting the process to the first paint with content. Our page is blank until its controls work. */
async function timeStart({ executablePath, args }: Launch): Promise<number> {
  const start = Date.now();
  const child = spawn(executablePath, [...args, '--remote-debugging-port=0'], { stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  try {
    const address = await new Promise<string>((resolve, reject) => {
      let messages = '';
      child.stderr.on('data', (text) => {
        const found = /DevTools listening on (\S+)\s/.exec((messages += text));
        if (found) resolve(found[1]!);
      });
      exited.then(() => reject(new Error(`Electron ended at once: ${messages}`)), reject);
    });
    await sleep(UNDISTURBED_MS);
    const browser = await chromium.connectOverCDP(address);
    const context = browser.contexts()[0]!;
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    const painted = await page.evaluate<number>(FIRST_PAINT);
    await browser.close();
    return painted - start;
  } finally {
    child.kill();
    await exited;
  }
}

export const startUp: Benchmark = async ({ quick, scratch }) => {
  const launches = [await ourApp(scratch), await emptyApp(scratch)];
  const times: [number[], number[]] = [[], []];
  for (let repeat = 0; repeat < (quick ? 4 : 8); repeat++)
    for (const [index, own] of times.entries()) own.push(await timeStart(launches[index]!));
  // The first start of each also creates its profile.
  const [ours, peer] = times.map((own) => median(own.slice(1))) as [number, number];
  return [
    {
      work: 'Start to a usable window',
      ours: formatMs(ours),
      peer: `an empty Electron app: ${formatMs(peer)}`,
      result: `${(ours / peer).toFixed(2)}×`,
      target: 'at most 1.3×',
      met: ours <= 1.3 * peer,
    },
  ];
};
