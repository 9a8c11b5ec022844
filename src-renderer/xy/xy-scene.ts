import { boundsOf, type Pairs } from '../../src-shared/chart/pairs';
import { valueTicks } from '../../src-shared/chart/ticks';
import { convert } from '../../src-shared/thermocouples/temperature-units';
import { plotBox, xOf, yOf, type Box } from '../chart/plot';
import type { Scene } from '../chart/PlotCanvas';
import type { Series } from '../chart/series';
import type { Size } from '../chart/use-size';
import { padded, type ValueAxis } from '../chart/value-axes';

/** From the first pair to the last. They differ in lightness too, and show on both themes. */
export const TIME_COLORS = ['#6fc3e8', '#45a3dc', '#4a80d2', '#6f62c6', '#9a4bae', '#bd3f82', '#cf4a47'];

export interface XyScene extends Scene {
  box: Box;
  placeOf(index: number): { x: number; y: number };
}

function axisFor(values: Float64Array, series: Series): ValueAxis {
  const { name, conversion } = series;
  const { min, max } = boundsOf(values);
  const label = conversion.unit ? `${name} (${conversion.unit})` : name;
  return { label, ...padded(convert(min, conversion), convert(max, conversion), series) };
}

export function xyScene(size: Size, pairs: Pairs, across: Series, up: Series): XyScene {
  const [x, y] = [axisFor(pairs.x, across), axisFor(pairs.y, up)];
  const box = plotBox(size, [y]);
  const placeOf: XyScene['placeOf'] = (index) => ({
    x: xOf(convert(pairs.x[index]!, across.conversion), { from: x.min, to: x.max }, box),
    y: yOf(convert(pairs.y[index]!, up.conversion), y, box),
  });
  return {
    size,
    box,
    placeOf,
    axes: { x: { ...x, ticks: valueTicks(x.min, x.max, box.width / 70) }, y: [y] },
    paint(context, palette) {
      const { times } = pairs;
      if (times.length === 0) return;
      const dot = times.length > 2000 ? 2 : 4;
      const msPerColor = (times.at(-1)! - times[0]! + 1) / TIME_COLORS.length;
      let color = -1;
      times.forEach((time, index) => {
        const own = Math.floor((time - times[0]!) / msPerColor);
        if (own !== color) context.fillStyle = TIME_COLORS[(color = own)]!;
        const place = placeOf(index);
        context.fillRect(place.x - dot / 2, place.y - dot / 2, dot, dot);
      });
      const latest = placeOf(times.length - 1);
      Object.assign(context, { strokeStyle: palette.text, lineWidth: 2 });
      context.beginPath();
      context.arc(latest.x, latest.y, 6, 0, 2 * Math.PI);
      context.stroke();
    },
  };
}
