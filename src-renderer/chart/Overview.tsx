import { useCallback, useEffect, useRef, type PointerEvent, type ReactNode } from 'react';
import { SECOND } from '../../src-shared/time/duration';
import type { RunDescription } from '../../src-shared/ipc/tabs';
import { clamp } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import { placeOf, startDrag } from './drag';
import { paintEvents } from './marks';
import { centredOn, lengthOf, shifted } from './navigation';
import type { Navigator } from './navigator';
import { paintLines } from './paint-lines';
import { usePalette } from './palette';
import { frameOf } from './requests';
import type { Series } from './series';
import { useLatest } from './use-latest';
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

/** The whole run in a strip, with a window on it that can be dragged, stretched or drawn anew. */
export function Overview({ series, events, picture, view, navigator }: OverviewProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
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

  useEffect(() => {
    const element = canvas.current!;
    const paint = (): void => {
      const [width, height] = [Math.round(size.width * devicePixelRatio), Math.round(size.height * devicePixelRatio)];
      if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
      const context = element.getContext('2d')!;
      context.reset();
      if (!frame) return;
      const box = { left: 0, top: 0, ...size };
      context.scale(devicePixelRatio, devicePixelRatio);
      paintEvents(context, events, { range: frame.range, end: frame.range.to }, box, palette);
      paintLines(context, frame, valueAxes(frame.lines, {}, []), box, { thickness: 1 });
    };
    // The chart above is the more urgent.
    const waiting = requestIdleCallback(paint, { timeout: LONGEST_WAIT_MS });
    return () => cancelIdleCallback(waiting);
  }, [frame, events, size, palette]);

  const msPerPixel = (to - from) / size.width;
  const [left, right] = [view.from, view.to].map((time) => clamp((time - from) / msPerPixel, 0, size.width)) as [
    number,
    number,
  ];
  const showsAll = view.from <= whole.from && view.to >= whole.to;

  function press(event: PointerEvent<HTMLElement>): void {
    const { x } = placeOf(event);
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
    <div className="overview" role="img" aria-label="Overview of the whole run" onPointerDown={press}>
      <canvas ref={canvas} />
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
