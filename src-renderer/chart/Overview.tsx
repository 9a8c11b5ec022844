import { useCallback, useEffect, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { SECOND } from '../../src-shared/time/duration';
import type { RunDescription } from '../../src-shared/ipc/tabs';
import { clamp } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import { pointerIn, startDrag } from './drag';
import { centredOn, lengthOf, shifted } from './navigation';
import type { Navigator } from './navigator';
import { paintOver } from './overlay';
import { paintEvents } from './paint-events';
import { usePalette, type Palette } from './palette';
import { frameOf } from './requests';
import type { Series } from './series';
import { buildOf, dataOf, traceOptions, type TraceScene } from './trace-options';
import { useLatest } from '../query';
import { usePlot, type PlotOptions } from './use-plot';
import { useSize } from './use-size';
import { valueAxes } from './value-axes';

const LONGEST_WAIT_MS = 100;
const EDGE = 6;
const NARROWEST_WINDOW = 6;

interface OverviewProps {
  /** Null until the chart above has been drawn, which is the more urgent. */
  series: Series[] | null;
  events: RunEvent[];
  picture: RunDescription['whole'];
  /** What the chart above shows. */
  view: TimeRange;
  navigator: Navigator;
}

interface OverviewScene extends TraceScene {
  events: RunEvent[];
  end: number;
  palette: Palette;
}

function overviewOptions(current: () => OverviewScene): PlotOptions {
  return {
    ...traceOptions(current),
    axes: [{ show: false }, { show: false }],
    padding: [0, 0, 0, 0],
    cursor: { show: false },
    select: { show: false, left: 0, top: 0, width: 0, height: 0 },
    hooks: {
      drawAxes: [
        (plot) =>
          paintOver(plot, (overlay) => paintEvents(overlay, current().events, current().end, current().palette)),
      ],
    },
  };
}

/** The whole run in a strip, with a window on it that can be dragged, stretched or drawn anew. */
export function Overview({ series, events, picture, view, navigator }: OverviewProps): ReactNode {
  const strip = useRef<HTMLDivElement>(null);
  const size = useSize(strip);
  const palette = usePalette();
  const { whole, live } = navigator.bounds;
  // A live strip grows in steps of about a pixel, and not at every scan.
  const step = live ? 2 ** Math.ceil(Math.log2(Math.max(SECOND, lengthOf(whole) / 1000))) : 1;
  const [from, to] = [Math.floor(whole.from / step) * step, Math.ceil(whole.to / step) * step];
  const { answer: frame } = useLatest(
    useCallback(
      () => (size.width > 0 ? series && frameOf(series, { from, to }, size.width, picture) : null),
      [series, from, to, size.width, picture],
    ),
  );

  const [scene, setScene] = useState<OverviewScene | null>(null);
  useEffect(() => {
    function show(): void {
      if (!frame) return setScene(null);
      const { lines, range } = frame;
      const scales = [{ key: 'x', min: range.from, max: range.to }, ...valueAxes(lines, {}, [])];
      setScene({
        size,
        scales,
        data: dataOf(lines),
        lines,
        thickness: 1,
        highlight: null,
        events,
        end: range.to,
        palette,
      });
    }
    // The chart above is the more urgent.
    const waiting = requestIdleCallback(show, { timeout: LONGEST_WAIT_MS });
    return () => cancelIdleCallback(waiting);
  }, [frame, events, size, palette]);
  const host = usePlot(scene, buildOf(scene?.lines ?? []), overviewOptions);

  const msPerPixel = (to - from) / size.width;
  const showsAll = navigator.range.from <= whole.from && navigator.range.to >= whole.to;
  const placeOf = (time: number): number => clamp((time - from) / msPerPixel, 0, size.width);
  const [left, right] = showsAll ? [0, size.width] : [placeOf(view.from), placeOf(view.to)];

  function press(event: PointerEvent<HTMLElement>): void {
    const { x } = pointerIn(event);
    const timeAt = (dx: number): number => clamp(from + (x + dx) * msPerPixel, whole.from, whole.to);
    const stretch = (fixed: number) => (dx: number) =>
      navigator.moveTo({ from: Math.min(fixed, timeAt(dx)), to: Math.max(fixed, timeAt(dx)) });
    const wide = right - left > 4 * EDGE;
    const inside = !showsAll && x > left - EDGE && x < right + EDGE;
    let move = stretch(timeAt(0));
    if (inside) move = (dx) => navigator.moveTo(shifted(view, dx * msPerPixel));
    if (wide && Math.abs(x - left) < EDGE) move = stretch(view.to);
    if (wide && Math.abs(x - right) < EDGE) move = stretch(view.from);
    startDrag(event, { move, end: (dx) => dx === 0 && !showsAll && navigator.moveTo(centredOn(view, timeAt(0))) });
  }

  return (
    <div ref={strip} className="overview" role="img" aria-label="Overview of the whole run" onPointerDown={press}>
      <div ref={host} />
      {size.width > 0 && (
        <div
          className={showsAll ? 'overview-window all' : 'overview-window'}
          style={{
            left: Math.min(left, size.width - NARROWEST_WINDOW),
            width: Math.max(NARROWEST_WINDOW, right - left),
          }}
        />
      )}
    </div>
  );
}
