import { setTimeout as sleep } from 'node:timers/promises';
import { noiseSource } from '../src-main/driver/simulator/lab';
import { DAY, SECOND } from '../src-shared/duration';
import { ourApp, withApp } from './apps';
import { formatMs, median, percentile, type Benchmark, type Row } from './benchmark';
import { daysOf, recordingOf } from './data';
import { openAndPaint, timeToPainted } from './painted';

const BUDGET_MS = 33;
const SHORTEST_VIEW_MS = 20 * SECOND;
/** The wheel's turn for a factor of 1.5. */
const WHEEL = 175;

const key = (name: string): string =>
  `area().dispatchEvent(new KeyboardEvent('keydown', { key: '${name}', bubbles: true }))`;

const wheel = (deltaY: number): string =>
  `area().dispatchEvent(new WheelEvent('wheel', { deltaY: ${deltaY}, clientX: innerWidth / 2, bubbles: true }))`;

/** In from the whole run to a few scans and out again, panning both ways at every scale. */
function tour(days: number): string[] {
  const scales = Math.floor(Math.log((days * DAY) / SHORTEST_VIEW_MS) / Math.log(1.5));
  const pans = [key('ArrowLeft'), key('ArrowRight')];
  const repeated = (steps: string[]): string[] => Array.from({ length: scales }, () => steps).flat();
  return [...repeated([wheel(-WHEEL), ...pans]), ...repeated([...pans, wheel(WHEEL)])];
}

async function measure(days: number, scratch: string): Promise<Row> {
  const path = await recordingOf(days);
  const noise = noiseSource(3);
  const times = await withApp(await ourApp(scratch), async (app, page) => {
    await openAndPaint(app, page, path);
    const taken = [];
    for (const step of tour(days)) {
      // Input comes at any moment of a frame.
      await sleep(40 + 5 * noise());
      taken.push(await timeToPainted(page, step));
    }
    return taken;
  });
  const share = (100 * times.filter((ms) => ms <= BUDGET_MS).length) / times.length;
  return {
    work: `Zoom or pan, input to painted, ${days} days`,
    ours: `median ${formatMs(median(times))}, 95th percentile ${formatMs(percentile(times, 95))}`,
    peer: `one frame: ${BUDGET_MS} ms`,
    result: `${Math.floor(share)} % of ${times.length} within`,
    target: `95 % within ${BUDGET_MS} ms`,
    met: share >= 95,
  };
}

export const zoom: Benchmark = async (context) => [
  await measure(daysOf(context), context.scratch),
  await measure(10 * daysOf(context), context.scratch),
];
