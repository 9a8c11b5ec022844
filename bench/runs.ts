import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import { makeRecording } from '../src-main/testing/recordings';
import { HOUR, SECOND } from '../src-shared/time/duration';
import { ourApp, withApp } from './apps';
import { formatMs, median, type Benchmark, type Row } from './benchmark';
import { COLUMNS, labDays } from './data';
import { enter, timeUntil } from './painted';

const STARTS = 3;
const SETTLE_MS = SECOND;
const OPEN = `[...document.querySelectorAll('button')].find((each) => /^Runs/.test(each.ariaLabel ?? each.textContent.trim())).click()`;
const HAS_PICTURES = `find('.run-thumbnail-trace')`;

/** An hour of the lab each. */
function writeRuns(folder: string, count: number): void {
  const [day] = labDays(1);
  const hour = (numbers: Float64Array): number[] => [...numbers.subarray(0, HOUR / SECOND)];
  const channels = Object.fromEntries(COLUMNS.map((name, at) => [name, hour(day!.columns[at]!)]));
  const write = (title: string): string =>
    makeRecording(join(folder, `${title}.tc08`), [{ times: hour(day!.times), channels }], { details: { title } });
  mkdirSync(folder);
  write('Kiln');
  const usual = write('Daily check');
  for (let copy = 2; copy < count; copy++) copyFileSync(usual, join(folder, `${copy}.tc08`));
}

async function settled(page: Page): Promise<void> {
  await page.locator('.plot-area').waitFor();
  await sleep(SETTLE_MS);
}

export const runs: Benchmark = async ({ quick, scratch }) => {
  const count = quick ? 100 : 2000;
  const folder = join(scratch, 'runs');
  writeRuns(folder, count);
  const launch = await ourApp(scratch, { folder });
  const all = `${count.toLocaleString('en')} runs`;
  const [first, whole] = await withApp(launch, async (_app, page) => {
    await settled(page);
    const times = await Promise.all([
      timeUntil(page, '', HAS_PICTURES),
      timeUntil(page, OPEN, `find('.runs-search [role=status]')?.textContent === '${all}'`),
    ]);
    await sleep(SETTLE_MS);
    return times;
  });
  const [opens, searches]: [number[], number[]] = [[], []];
  for (let start = 0; start < STARTS; start++) {
    await withApp(launch, async (_app, page) => {
      await settled(page);
      opens.push(await timeUntil(page, OPEN, HAS_PICTURES));
      await sleep(SETTLE_MS);
      const found = `/^1 of/.test(find('.runs-search [role=status]').textContent)`;
      searches.push(await timeUntil(page, enter('.runs-search input', 'kiln', 'input'), found));
    });
  }
  const rowOf = (work: string, ms: number, targetMs: number, result: string): Row => ({
    work,
    ours: formatMs(ms),
    peer: 'none',
    result,
    target: `within ${formatMs(targetMs)}`,
    met: ms <= targetMs,
  });
  return [
    rowOf(`The list of ${all}, first opened after a start`, median(opens), 200, 'rows and pictures painted'),
    rowOf('Searching it', median(searches), 100, `1 of ${all} found`),
    rowOf('The same folder, never seen before: the first pictures', first, SECOND, `all read in ${formatMs(whole)}`),
  ];
};
