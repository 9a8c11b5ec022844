import { unpackEnvelopes, type Envelope } from '../../src-shared/chart/envelopes';
import type { RunDescription } from '../../src-shared/ipc/tabs';
import type { TimeRange } from '../../src-shared/run/readings';
import { columnsFor, type Reading } from '../../src-shared/chart/traces';
import { request } from '../bridge';
import { differenceOf, isSummary } from './compare/difference';
import { groupBy } from './group-by';
import { lengthOf, shifted } from './navigation';
import type { Series } from './series';

/** Differences are taken between finer traces than are drawn: scan by scan, up to this many columns or points in all. */
const FINEST = { columns: 10_000, points: 160_000 };

export interface Line {
  series: Series;
  /** On the chart's time axis. */
  trace: Envelope;
  /** A difference that was taken between summaries, and not between scans. */
  rough?: boolean;
}

/** Everything that one picture is drawn from. */
export interface Frame {
  range: TimeRange;
  lines: Line[];
}

/** Asks each run once, and pairs the answers with their series. */
async function askEachRun<Answer extends { channel: string }>(
  all: Series[],
  ask: (first: Series, channels: string[]) => Promise<Answer[]>,
): Promise<[Series, Answer][]> {
  // The earlier run comes first, so that it is drawn underneath.
  const groups = [all.filter(({ earlier }) => earlier), all.filter(({ earlier }) => !earlier)];
  const asked = groups
    .filter((group) => group.length > 0)
    .map(async (group) => {
      const keys = group.map(({ channel }) => channel.key);
      const answers = new Map((await ask(group[0]!, keys)).map((answer) => [answer.channel, answer]));
      return group.flatMap((series): [Series, Answer][] => {
        const answer = answers.get(series.channel.key);
        return answer ? [[series, answer]] : [];
      });
    });
  return (await Promise.all(asked)).flat();
}

/** At once, where the picture that came with the run's description will do. */
export function frameOf(
  all: Series[],
  range: TimeRange,
  pixels: number,
  whole: RunDescription['whole'],
): Frame | Promise<Frame> {
  const width = columnsFor(pixels, all.length);
  const fits = whole?.from === range.from && whole.to === range.to && whole.width >= width;
  if (!fits || all.some(({ earlier }) => earlier)) return requestFrame(all, range, width);
  const traces = new Map(unpackEnvelopes(whole.envelopes).map((trace) => [trace.channel, trace]));
  return { range, lines: all.map((series) => ({ series, trace: traces.get(series.channel.key)! })) };
}

export async function requestLines(all: Series[], range: TimeRange, width: number): Promise<Line[]> {
  const answers = await askEachRun(all, ({ run, shift }, channels) =>
    request('chart.traces', { run, ...shifted(range, -shift), width, channels }).then(unpackEnvelopes),
  );
  return answers.map(([series, trace]) => ({
    series,
    trace: series.shift ? { ...trace, times: trace.times.map((time) => time + series.shift) } : trace,
  }));
}

async function requestDifferences(all: Series[], range: TimeRange, width: number): Promise<Line[]> {
  const operands = [...new Set(all.flatMap(({ between }) => between!))];
  const finest = Math.min(FINEST.columns, Math.max(width, Math.floor(FINEST.points / operands.length)));
  const traces = new Map((await requestLines(operands, range, finest)).map(({ series, trace }) => [series, trace]));
  return all.flatMap((series) => {
    const [current, earlier] = series.between!.map((own) => ({ trace: traces.get(own)!, intervalMs: own.intervalMs }));
    if (!current?.trace || !earlier?.trace) return [];
    const trace = differenceOf(current, earlier, lengthOf(range) / width);
    return [{ series, trace, rough: isSummary(current.trace) || isSummary(earlier.trace) }];
  });
}

async function requestFrame(all: Series[], range: TimeRange, width: number): Promise<Frame> {
  const [stored, differences] = [all.filter(({ between }) => !between), all.filter(({ between }) => between)];
  const lines = await Promise.all([requestLines(stored, range, width), requestDifferences(differences, range, width)]);
  return { range, lines: lines.flat() };
}

async function requestStored(all: Series[], time: number): Promise<Map<string, Reading>> {
  const answers = await askEachRun(all, ({ run, shift }, channels) =>
    request('chart.nearest', { run, time: time - shift, channels }),
  );
  return new Map(answers.map(([{ id, shift }, reading]) => [id, { ...reading, time: reading.time + shift }]));
}

/** Adds each difference, at the scan of its slower channel as on its trace. */
async function addDifferences(readings: Map<string, Reading>, all: Series[]): Promise<void> {
  const pairs = all.flatMap(({ id, between }) => {
    if (!between) return [];
    const sign = between[0].intervalMs >= between[1].intervalMs ? 1 : -1;
    const [slow, fast] = sign > 0 ? between : [between[1], between[0]];
    const reading = readings.get(slow.id);
    return reading ? [{ id, sign, reading, fast }] : [];
  });
  for (const [time, own] of groupBy(pairs, ({ reading }) => reading.time)) {
    const others = await requestStored([...new Set(own.map(({ fast }) => fast))], time);
    for (const { id, sign, reading, fast } of own) {
      const value = sign * (reading.value - (others.get(fast.id)?.value ?? NaN));
      if (Number.isFinite(value)) readings.set(id, { ...reading, value });
    }
  }
}

/** The stored readings nearest to a time on the chart, by series id. */
export async function requestReadings(all: Series[], time: number): Promise<Map<string, Reading>> {
  const readings = await requestStored(
    all.filter(({ between }) => !between),
    time,
  );
  await addDifferences(readings, all);
  return readings;
}
