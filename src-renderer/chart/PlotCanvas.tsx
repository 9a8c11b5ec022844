import { useLayoutEffect, useRef, useSyncExternalStore, type ReactNode } from 'react';
import { useShell } from '../stores/shell';
import { usePalette, type Palette } from './palette';
import { paintAxes, type Axes } from './plot';
import type { Size } from './use-size';

export interface Scene {
  size: Size;
  axes: Axes;
  /** In CSS pixels. */
  paint(context: CanvasRenderingContext2D, palette: Palette): void;
}

/** Enough for the rows of buttons and names that one run has and another has not. */
const SPARE_HEIGHT = 80;

// One plot is on show at a time, and all draw here: a new or resized canvas costs more than the picture on it does.
const canvas = document.createElement('canvas');

/** Grows the canvas to hold any plot of this window. The plot's own edges cut off the rest. */
function makeRoom({ width, height }: Size): void {
  const ratio = devicePixelRatio;
  if (canvas.width < width * ratio || canvas.height < height * ratio) {
    canvas.width = Math.ceil(Math.max(width, innerWidth) * ratio);
    canvas.height = Math.ceil((height + SPARE_HEIGHT) * ratio);
  }
  canvas.style.width = `${canvas.width / ratio}px`;
}

/** The picture must be drawn again on a screen of another density, and after the graphics driver has dropped it. */
let spoiled = 0;

function onSpoiled(redraw: () => void): () => void {
  const stop = new AbortController();
  const spoil = (): void => {
    spoiled++;
    redraw();
  };
  const watchDensity = (): void => {
    const density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    for (const listener of [spoil, watchDensity])
      density.addEventListener('change', listener, { once: true, signal: stop.signal });
  };
  watchDensity();
  canvas.addEventListener('contextrestored', spoil, { signal: stop.signal });
  return () => stop.abort();
}

/** Draws each new scene before the browser paints, so that it is in step with what React lays over it. */
export function PlotCanvas({ scene }: { scene: Scene }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const palette = usePalette();
  const generation = useSyncExternalStore(onSpoiled, () => spoiled);
  useLayoutEffect(() => host.current!.append(canvas), []);
  useLayoutEffect(() => {
    makeRoom(scene.size);
    // In software, an ordinary canvas is copied to fresh memory for every picture. A graphics card needs no such help,
    // and on Windows is reported to flicker with it.
    const context = canvas.getContext('2d', { desynchronized: useShell.getState().drawnInSoftware })!;
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    paintAxes(context, scene.size, scene.axes, palette);
    scene.paint(context, palette);
  }, [scene, palette, generation]);
  return <div ref={host} className="plot-canvas" />;
}
