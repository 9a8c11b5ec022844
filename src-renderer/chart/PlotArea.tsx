import { useState, type KeyboardEvent, type PointerEvent, type ReactNode, type WheelEvent } from 'react';
import { clamp } from '../../src-shared/basics/numbers';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import type { ChartView } from './chart-view';
import type { Cursors } from './cursors';
import { placeOf, startDrag } from './drag';
import { HoverReadout } from './HoverReadout';
import { lengthOf } from './navigation';
import type { Navigator } from './navigator';
import { xOf } from './plot';
import type { ChartScene } from './scene';
import type { Series } from './series';
import type { TimeScale } from './time-scale';

export const CHART_HELP =
  'Drag or scroll to zoom · Shift+drag or ← → to pan · + − to zoom · Home or double-click for the whole run';

interface PlotAreaProps {
  scene: ChartScene;
  series: Series[];
  scale: TimeScale;
  unit: TemperatureUnit;
  navigator: Navigator;
  cursors: Cursors;
  cursorTimes: ChartView['cursors'];
}

/** Lies over the plot, and takes the pointer and the keys. */
export function PlotArea({ scene, series, scale, unit, navigator, cursors, cursorTimes }: PlotAreaProps): ReactNode {
  const { box } = scene;
  const { range } = scene.frame;
  const [pointer, setPointer] = useState<{ x: number; y: number } | null>(null);
  const [band, setBand] = useState<{ left: number; width: number } | null>(null);
  const msPerPixel = lengthOf(range) / box.width;
  const timeAt = (x: number): number => range.from + clamp(x, 0, box.width) * msPerPixel;

  function press(event: PointerEvent<HTMLElement>): void {
    const { x } = placeOf(event);
    setPointer(null);
    if (event.shiftKey || event.button !== 0)
      return startDrag(event, { move: (dx) => navigator.panFrom(range, -dx / box.width) });
    const ends = (dx: number): [number, number] => [
      Math.max(0, x + Math.min(0, dx)),
      Math.min(box.width, x + Math.max(0, dx)),
    ];
    startDrag(event, {
      move(dx) {
        const [left, right] = ends(dx);
        setBand({ left, width: right - left });
      },
      end(dx) {
        setBand(null);
        if (dx) navigator.select({ from: timeAt(ends(dx)[0]), to: timeAt(ends(dx)[1]) });
        if (dx !== 0 || !cursorTimes) return;
        const [a, b] = cursorTimes.map((time) => Math.abs(time - timeAt(x)));
        void cursors.place(a! <= b! ? 0 : 1, timeAt(x));
      },
    });
  }

  function turn(event: WheelEvent<HTMLElement>): void {
    const { deltaX, deltaY, shiftKey } = event;
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) return navigator.pan((deltaX || deltaY) / box.width);
    const current = navigator.range;
    const anchor = current.from + (placeOf(event).x / box.width) * lengthOf(current);
    navigator.zoom(2 ** (clamp(deltaY, -300, 300) / 300), anchor);
  }

  function cursorHandle(time: number, index: number): ReactNode {
    const x = clamp(xOf(time, range, box) - box.left, 0, box.width);
    const grab = (event: PointerEvent<HTMLElement>): void => {
      event.stopPropagation();
      setPointer(null);
      startDrag(event, {
        move: (dx) => cursors.move(index, timeAt(x + dx)),
        end: (dx) => void cursors.place(index, dx === null ? time : timeAt(x + dx)),
      });
    };
    const step = (event: KeyboardEvent): void => {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      event.stopPropagation();
      const ms = Math.max(navigator.bounds.intervalMs, msPerPixel) * (event.shiftKey ? 20 : 1);
      void (outside ? cursors.place(index, timeAt(x)) : cursors.step(index, direction * ms));
    };
    const outside = time < range.from || time > range.to;
    return (
      <div
        key={index}
        className="cursor-handle"
        style={{ left: x }}
        role="slider"
        tabIndex={0}
        aria-label={`Cursor ${'AB'[index]}`}
        aria-valuemin={navigator.bounds.whole.from}
        aria-valuemax={navigator.bounds.whole.to}
        aria-valuenow={time}
        aria-valuetext={scale.text(time, true)}
        onPointerDown={grab}
        onKeyDown={step}
      >
        {outside && (
          <span style={{ top: 24 * index }}>{time < range.from ? `‹${'AB'[index]}` : `${'AB'[index]}›`}</span>
        )}
      </div>
    );
  }

  return (
    <div
      className="plot-area"
      style={box}
      role="application"
      tabIndex={0}
      aria-label={`Plot from ${scale.text(range.from)} to ${scale.text(range.to)}`}
      aria-description={CHART_HELP}
      data-from={range.from}
      data-to={range.to}
      onPointerDown={press}
      onPointerMove={(event) => event.buttons === 0 && setPointer(placeOf(event))}
      onPointerLeave={() => setPointer(null)}
      onDoubleClick={() => navigator.showWhole()}
      onWheel={turn}
      onKeyDown={navigator.onKeyDown}
    >
      {band && <div className="zoom-band" style={band} />}
      {cursorTimes?.map(cursorHandle)}
      {pointer && (
        <HoverReadout
          scene={scene}
          series={series}
          scale={scale}
          unit={unit}
          pointer={pointer}
          time={timeAt(pointer.x)}
        />
      )}
    </div>
  );
}
