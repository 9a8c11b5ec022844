import 'uplot/dist/uPlot.min.css';
import { useLayoutEffect, useRef, type RefObject } from 'react';
import uPlot from 'uplot';
import type { Size } from './use-size';

/** A series' times or x values, and then its y values. */
type Facets = ArrayLike<number>[];

export interface PlotScene {
  size: Size;
  scales: { key: string; min: number; max: number }[];
  data: Facets[];
}

export type PlotOptions = Omit<uPlot.Options, 'width' | 'height'>;

function show(plot: uPlot, { size, scales, data }: PlotScene): void {
  if (size.width !== plot.width || size.height !== plot.height) plot.setSize(size);
  plot.setData([null, ...data] as unknown as uPlot.AlignedData, false);
  for (const { key, min, max } of scales) plot.setScale(key, { min, max });
  plot.redraw(false, true);
}

function create(host: HTMLElement, options: PlotOptions, scene: PlotScene): uPlot {
  const scale = (key: string): uPlot.Scale => ({
    time: false,
    auto: false,
    ori: key === 'x' ? 0 : 1,
    range: (_plot, min, max) => [min, max],
  });
  const scales = Object.fromEntries(scene.scales.map(({ key }) => [key, scale(key)]));
  const data = [null, ...scene.data] as unknown as uPlot.AlignedData;
  // Mode 2 gives each series its own times.
  const all: uPlot.Options = { ...scene.size, mode: 2, legend: { show: false, live: false }, scales, ...options };
  return new uPlot(all, data, (plot, start) => {
    host.append(plot.root);
    // The graphics driver can drop a canvas's picture.
    plot.ctx.canvas.addEventListener('contextrestored', () => plot.setSize(plot));
    plot.batch(() => {
      start();
      show(plot, scene);
    });
  });
}

/**
 * Keeps a uPlot in the returned element, and draws each new scene before the browser paints, in step with what React lays
 * over it. uPlot takes its options once, so it is built anew when `build` changes; they read all else from the scene.
 */
export function usePlot<Scene extends PlotScene>(
  scene: Scene | null,
  build: string,
  optionsFor: (current: () => Scene) => PlotOptions,
): RefObject<HTMLDivElement | null> {
  const host = useRef<HTMLDivElement>(null);
  const held = useRef<{ plot: uPlot; build: string; latest: { scene: Scene } } | null>(null);
  function destroy(): void {
    held.current?.plot.destroy();
    held.current = null;
  }
  useLayoutEffect(() => destroy, []);
  useLayoutEffect(() => {
    if (!scene || held.current?.build !== build) destroy();
    if (!scene) return;
    if (held.current) {
      const { plot, latest } = held.current;
      latest.scene = scene;
      plot.batch(() => show(plot, scene));
    } else {
      const latest = { scene };
      held.current = {
        plot: create(
          host.current!,
          optionsFor(() => latest.scene),
          scene,
        ),
        build,
        latest,
      };
    }
  }, [scene, build, optionsFor]);
  return host;
}
