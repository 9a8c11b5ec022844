import { useMemo } from 'react';
import { formatElapsed, SECOND } from '../../src-shared/time/duration';
import type { TimeRange } from '../../src-shared/run/readings';
import type { RunInfo } from '../../src-shared/run/model';
import {
  clockTicks,
  elapsedTicks,
  formatElapsedExactly,
  nearClockChange,
  type Tick,
} from '../../src-shared/chart/ticks';
import { formatOffset, ZoneOffsets } from '../../src-shared/time/time-zone';

/** How a chart writes its times. */
export interface TimeScale {
  name: string;
  ticks(range: TimeRange, most: number): Tick[];
  /** To the second, or to the millisecond if `exactly` and there are any. */
  text(time: number, exactly?: boolean): string;
}

function clockScale(timeZone: string): TimeScale {
  const zone = new ZoneOffsets(timeZone);
  return {
    name: `Clock time (${timeZone})`,
    ticks: (range, most) => clockTicks(range, most, zone),
    text(time, exactly) {
      const clock = zone.local(time) + (exactly && time % SECOND !== 0 ? zone.iso(time).slice(19, 23) : '');
      return nearClockChange({ from: time, to: time }, zone) ? `${clock} UTC${formatOffset(zone.at(time))}` : clock;
    },
  };
}

function elapsedScale(zero: number): TimeScale {
  return {
    name: 'Elapsed time',
    ticks: (range, most) => elapsedTicks(range, most, zero),
    text: (time, exactly) =>
      (exactly && (time - zero) % SECOND !== 0 ? formatElapsedExactly : formatElapsed)(time - zero),
  };
}

/** A run with no date has only elapsed time. */
export function useTimeScale({ dated, timeZone }: RunInfo, zero: number, elapsed: boolean): TimeScale {
  return useMemo(
    () => (elapsed || !dated ? elapsedScale(zero) : clockScale(timeZone)),
    [elapsed, dated, zero, timeZone],
  );
}
