import type { TimeRange } from '../../src-shared/readings';
import type { Envelope, Reading } from '../../src-shared/traces';
import { request } from '../bridge';
import { shifted } from './navigation';
import type { Series } from './series';

/** Less than a line is thick. */
const PIXELS_PER_COLUMN = 1.5;
/** With many channels each gets fewer columns, so that the work for one picture has a limit. */
const POINTS_PER_PICTURE = 48_000;
const FEWEST_COLUMNS = 200;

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

export async function requestFrame(all: Series[], range: TimeRange, pixels: number): Promise<Frame> {
  const width = Math.ceil(
    Math.min(pixels / PIXELS_PER_COLUMN, Math.max(FEWEST_COLUMNS, POINTS_PER_PICTURE / all.length)),
  );
  const answers = await askEachRun(all, ({ run, shift }, channels) =>
    request('chart.traces', { run, ...shifted(range, -shift), width, channels }),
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
