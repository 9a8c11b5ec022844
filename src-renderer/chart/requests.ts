import { unpackEnvelopes, type Envelope } from '../../src-shared/chart/envelopes';
import type { RunDescription } from '../../src-shared/ipc/tabs';
import type { TimeRange } from '../../src-shared/run/readings';
import { columnsFor, type Reading } from '../../src-shared/chart/traces';
import { request } from '../bridge';
import { shifted } from './navigation';
import type { Series } from './series';

export interface Line {
  series: Series;
  /** On the chart's time axis. */
  trace: Envelope;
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
  const groups = [all.filter(({ earlier }) => !earlier), all.filter(({ earlier }) => earlier)];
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

async function requestFrame(all: Series[], range: TimeRange, width: number): Promise<Frame> {
  const answers = await askEachRun(all, ({ run, shift }, channels) =>
    request('chart.traces', { run, ...shifted(range, -shift), width, channels }).then(unpackEnvelopes),
  );
  const lines = answers.map(([series, trace]) => ({
    series,
    trace: series.shift ? { ...trace, times: trace.times.map((time) => time + series.shift) } : trace,
  }));
  return { range, lines };
}

/** The stored readings nearest to a time on the chart, by series id. */
export async function requestReadings(all: Series[], time: number): Promise<Map<string, Reading>> {
  const answers = await askEachRun(all, ({ run, shift }, channels) =>
    request('chart.nearest', { run, time: time - shift, channels }),
  );
  return new Map(answers.map(([{ id, shift }, reading]) => [id, { ...reading, time: reading.time + shift }]));
}
