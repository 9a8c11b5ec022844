import type { RunEvent } from '../../src-shared/run/model';
import type { TimeRange } from '../../src-shared/run/readings';
import { endOf } from './event-kinds';
import type { Overlay } from './overlay';
import type { Line } from './requests';

const MARK = { width: 3, height: 5 };

/** Where a line is broken, other than by a pause. */
export function gapsOf({ trace: { times, breaks, columnMs }, series }: Line, pauses: RunEvent[]): TimeRange[] {
  // A point stands for a column, whose summaries can reach a column further.
  const slack = 1.5 * series.intervalMs + 2 * columnMs;
  const isPause = ({ from, to }: TimeRange): boolean =>
    pauses.some((pause) => {
      const end = endOf(pause);
      return pause.time <= from + slack && end >= to - slack && end >= from && pause.time <= to + columnMs;
    });
  const gaps = [];
  for (let index = breaks.indexOf(1); index >= 0; index = breaks.indexOf(1, index + 1))
    gaps.push({ from: times[Math.max(0, index - 1)]!, to: times[index]! });
  return series.earlier ? gaps : gaps.filter((gap) => !isPause(gap));
}

/** A gap can be narrower than the line is thick, so each is also marked along the bottom. */
export function paintGapMarks({ context, x, width, height }: Overlay, lines: Line[], events: RunEvent[]): void {
  const pauses = events.filter(({ kind }) => kind === 'pause');
  for (const line of lines) {
    context.fillStyle = line.series.color;
    for (const { from, to } of gapsOf(line, pauses)) {
      if (x(to) < 0 || x(from) > width) continue;
      const left = Math.max(0, x(from));
      context.fillRect(left, height - MARK.height, Math.max(MARK.width, Math.min(width, x(to)) - left), MARK.height);
    }
  }
}
