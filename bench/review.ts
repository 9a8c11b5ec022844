import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import { DAY } from '../src-shared/time/duration';
import { ourApp, withApp } from './apps';
import { formatMs, median, type Benchmark } from './benchmark';
import { daysOf, recordingOf } from './data';
import { enter, openAndPaint, timeUntil } from './painted';

const STARTS = 3;
const SETTLE_MS = 500;
/** In ms, at the two lengths. */
type Target = [short: number, long: number];
const AT_ONCE: Target = [150, 150];
/** What the exact answers took on the machine of docs/maintainers/performance.md before a rough one came first. */
const EXACT = { spread: [1130, 6940], band: [806, 3110], xy: [613, 4630] } satisfies Record<string, Target>;

type Answer = [work: string, ms: number, target: Target];

const show = (page: string): string => `find('#page-${page}').click()`;

const HAS_FIGURES = `find('.statistics-table td small')`;
const ROW = `[role=grid] [role=gridcell]`;

/** A technician's questions of a run that has just been opened, and how long each answer takes. */
async function answers(page: Page): Promise<Answer[]> {
  /** How long it takes from one action until each of several things is so. */
  const times = async (statement: string, ...conditions: string[]): Promise<number[]> => {
    await sleep(SETTLE_MS);
    return Promise.all(
      conditions.map((condition, at) => timeUntil(page, at === conditions.length - 1 ? statement : '', condition)),
    );
  };
  const time = async (statement: string, condition: string): Promise<number> => (await times(statement, condition))[0]!;
  const hasSpread = `/across/.test(find('.highlights')?.textContent)`;
  const [spread, firstSpread, figures] = await times(
    show('statistics'),
    `${HAS_FIGURES} && !find('progress')`,
    hasSpread,
    HAS_FIGURES,
  );
  const hasBand = `/%/.test(${HAS_FIGURES}?.textContent)`;
  const [band, firstBand] = await times(
    enter('[aria-label="High limit"]', 100, 'input'),
    `${hasBand} && !find('.rough')`,
    hasBand,
  );
  const table = await time(show('table'), `find('${ROW}')`);
  const days = await time(
    enter('.review-page select', DAY, 'change'),
    `find('${ROW}') && /1 d 00:00:00/.test(find('[role=grid]').textContent)`,
  );
  const [xy, firstXy] = await times(
    show('xy'),
    `/pairs of readings/.test(find('.xy-foot')?.textContent)`,
    `find('.xy-foot')`,
  );
  return [
    ['Statistics of every channel', figures!, AT_ONCE],
    ['The spread across the probes, first answer', firstSpread!, AT_ONCE],
    ['The spread, exact', spread!, EXACT.spread],
    ['Time above a limit, from typing it, first answer', firstBand!, AT_ONCE],
    ['Time above a limit, exact', band!, EXACT.band],
    ['The table', table, AT_ONCE],
    ['The table, a row a day', days, AT_ONCE],
    ['The XY plot, first answer', firstXy!, AT_ONCE],
    ['The XY plot, complete', xy!, EXACT.xy],
  ];
}

async function measure(days: number, scratch: string): Promise<Answer[]> {
  const path = await recordingOf(days);
  const starts: Answer[][] = [];
  for (let start = 0; start < STARTS; start++) {
    starts.push(
      await withApp(await ourApp(scratch), async (app, page) => {
        await openAndPaint(app, page, path);
        return answers(page);
      }),
    );
  }
  return starts[0]!.map(([work, , target], index) => [work, median(starts.map((each) => each[index]![1])), target]);
}

export const review: Benchmark = async (context) => {
  const days = daysOf(context);
  const [short, long] = [await measure(days, context.scratch), await measure(10 * days, context.scratch)];
  return short.map(([work, ms, target], index) => ({
    work: `${work}, ${days} days`,
    ours: formatMs(ms),
    peer: `our own at ${10 * days} days: ${formatMs(long[index]![1])}`,
    result: `${(long[index]![1] / ms).toFixed(2)}× at 10× the length`,
    target: `within ${[...new Set(target)].map(formatMs).join(' and ')}`,
    met: ms <= target[0] && long[index]![1] <= target[1],
  }));
};
