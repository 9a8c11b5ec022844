import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { usePalette, type Palette } from './palette';
import { Plot, type Axes } from './plot';
import type { Size } from './use-size';

export interface Scene {
  size: Size;
  axes: Axes;
  paint(context: CanvasRenderingContext2D, palette: Palette): void;
}

/** Draws each new scene before the browser paints, so that it is in step with what React lays over it. */
export function PlotCanvas({ scene }: { scene: Scene }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<Plot>(null);
  const palette = usePalette();
  useLayoutEffect(() => {
    const created = (plot.current = new Plot(host.current!));
    return () => created.destroy();
  }, []);
  useLayoutEffect(
    () => plot.current!.draw(scene.size, scene.axes, palette, (context) => scene.paint(context, palette)),
    [scene, palette],
  );
  return <div ref={host} className="plot-canvas" />;
}
