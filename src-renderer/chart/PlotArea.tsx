import { useState, type PointerEvent, type ReactNode, type WheelEvent } from 'react';
import { clamp } from '../../src-shared/basics/numbers';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { CursorHandle } from './CursorHandle';
import type { Cursors } from './cursors';
import { pointerIn, startDrag } from './drag';
import { HoverReadout } from './HoverReadout';
import { lengthOf } from './navigation';
import type { Navigator } from './navigator';
import { PanePlot } from './PanePlot';
import type { ChartScene } from './scene';
import type { Series } from './series';

const HELP = 'Drag or scroll to zoom · Shift+drag or ← → to pan · + − to zoom · Home or double-click for the whole run';

interface PlotAreaProps {
  scene: ChartScene;
  series: Series[];
  unit: TemperatureUnit;
  navigator: Navigator;
  cursors: Cursors;
}

/** Holds the panes, and takes the pointer and the keys. */
export function PlotArea({ scene, series, unit, navigator, cursors }: PlotAreaProps): ReactNode {
  const { box, scale } = scene;
  const { range } = scene.frame;
  const [pointer, setPointer] = useState<{ x: number; y: number } | null>(null);
  const [cancelled, setCancelled] = useState(false);
  const timeAt = (x: number): number => range.from + clamp(x / box.width, 0, 1) * lengthOf(range);

  function press(event: PointerEvent<HTMLElement>): void {
    const { x } = pointerIn(event);
    setPointer(null);
    setCancelled(false);
    if (event.shiftKey || event.button !== 0)
      return startDrag(event, { move: (dx) => navigator.panFrom(range, -dx / box.width) });
    function end(dx: number | null): void {
      setCancelled(dx === null);
      if (dx) navigator.select({ from: timeAt(Math.min(x, x + dx)), to: timeAt(Math.max(x, x + dx)) });
      if (dx !== 0 || !scene.cursors) return;
      const [a, b] = scene.cursors.map((time) => Math.abs(time - timeAt(x)));
      void cursors.place(a! <= b! ? 0 : 1, timeAt(x));
    }
    // With the pointer held by the pane, the band that uPlot draws follows it beyond the pane's edges.
    startDrag(event, { end }, event.target as HTMLElement);
  }

  function turn(event: WheelEvent<HTMLElement>): void {
    const { deltaX, deltaY, shiftKey } = event;
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) return navigator.pan((deltaX || deltaY) / box.width);
    const current = navigator.range;
    const anchor = current.from + (pointerIn(event).x / box.width) * lengthOf(current);
    navigator.zoom(2 ** (clamp(deltaY, -300, 300) / 300), anchor);
  }

  return (
    <div
      className={cancelled ? 'plot-area cancelled' : 'plot-area'}
      style={box}
      role="application"
      tabIndex={0}
      aria-label={`Plot from ${scale.text(range.from)} to ${scale.text(range.to)}`}
      aria-description={HELP}
      data-from={range.from}
      data-to={range.to}
      onPointerDown={press}
      onPointerMove={(event) => setPointer(event.buttons === 0 ? pointerIn(event) : null)}
      onPointerLeave={() => setPointer(null)}
      onDoubleClick={() => navigator.showWhole()}
      onWheel={turn}
      onKeyDown={navigator.onKeyDown}
    >
      {scene.panes.map((pane) => (
        <PanePlot key={pane.id} chart={scene} pane={pane} />
      ))}
      {scene.cursors?.map((time, index) => (
        <CursorHandle key={index} index={index} time={time} scene={scene} cursors={cursors} bounds={navigator.bounds} />
      ))}
      {pointer && <HoverReadout scene={scene} series={series} unit={unit} pointer={pointer} time={timeAt(pointer.x)} />}
    </div>
  );
}
