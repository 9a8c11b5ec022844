import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import { DAY } from '../src-shared/time/duration';
import { ourApp, withApp } from './apps';
import { formatMs, median, type Benchmark } from './benchmark';
import { daysOf, recordingOf } from './data';
import { openAndPaint, timeUntil } from './painted';

const STARTS = 3;
const SETTLE_MS = 500;

const show = (page: string): string => `find('#page-${page}').click()`;

/** React hears of a value only if it is set past its own setter. */
const enter = (selector: string, value: string | number, event: 'input' | 'change'): string => `
  const field = find(${JSON.stringify(selector)});
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(field), 'value').set.call(field, '${value}');
  field.dispatchEvent(new Event('${event}', { bubbles: true }))`;

const HAS_FIGURES = `find('.statistics-table td small')`;
const ROW = `[role=grid] [role=gridcell]`;

/** A technician's questions of a run that has just been opened, and how long each answer takes. */
async function answers(page: Page): Promise<[string, number][]> {
  const time = async (statement: string, condition: string): Promise<number> => {
    await sleep(SETTLE_MS);
    return timeUntil(page, statement, condition);
  };
  await sleep(SETTLE_MS);
  const [spread, figures] = await Promise.all([
    timeUntil(page, '', `${HAS_FIGURES} && !find('progress')`),
    timeUntil(page, show('statistics'), HAS_FIGURES),
  ]);
  const band = await time(enter('[aria-label="High limit"]', 100, 'input'), `/%/.test(${HAS_FIGURES}?.textContent)`);
  const table = await time(show('table'), `find('${ROW}')`);
  const days = await time(
    enter('.review-page select', DAY, 'change'),
    `find('${ROW}') && /1 d 00:00:00/.test(find('[role=grid]').textContent)`,
  );
  const xy = await time(show('xy'), `/pairs of readings/.test(find('.xy-foot')?.textContent)`);
  return [
    ['Statistics of every channel', figures],
    ['The spread across the probes', spread],
    ['Time above a limit, from typing it', band],
    ['The table', table],
    ['The table, a row a day', days],
    ['The XY plot, complete', xy],
  ];
}

async function measure(days: number, scratch: string): Promise<[string, number][]> {
  const path = await recordingOf(days);
  const starts: [string, number][][] = [];
  for (let start = 0; start < STARTS; start++) {
    starts.push(
      await withApp(await ourApp(scratch), async (app, page) => {
        await openAndPaint(app, page, path);
        return answers(page);
      }),
    );
  }
  return starts[0]!.map(([work], index) => [work, median(starts.map((each) => each[index]![1]))]);
}

export const review: Benchmark = async (context) => {
  const days = daysOf(context);
  const [short, long] = [await measure(days, context.scratch), await measure(10 * days, context.scratch)];
  return short.map(([work, ms], index) => ({
    work: `${work}, ${days} days`,
    ours: formatMs(ms),
    peer: `our own at ${10 * days} days: ${formatMs(long[index]![1])}`,
    result: `${(long[index]![1] / ms).toFixed(2)}× at 10× the length`,
  }));
};
