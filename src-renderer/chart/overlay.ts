import type uPlot from 'uplot';
import type { Size } from './use-size';

/** A uPlot's plotting area, to paint on in CSS pixels from its top left. */
export interface Overlay extends Size {
  context: CanvasRenderingContext2D;
  x(value: number): number;
  y(value: number, scale: string): number;
}

export function paintOver(plot: uPlot, paint: (overlay: Overlay) => void): void {
  const { ctx: context, bbox } = plot;
  const ratio = devicePixelRatio;
  // uPlot remembers what it has set on the context.
  context.save();
  context.setTransform(ratio, 0, 0, ratio, bbox.left, bbox.top);
  context.setLineDash([]);
  paint({
    context,
    width: bbox.width / ratio,
    height: bbox.height / ratio,
    x: (value) => plot.valToPos(value, 'x'),
    y: (value, scale) => plot.valToPos(value, scale),
  });
  context.restore();
}
