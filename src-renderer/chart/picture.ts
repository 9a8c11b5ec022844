import type { Palette } from './palette';
import type { Series } from './series';
import { EARLIER_ALPHA } from './trace-options';

const MARGIN = 16;
const LINE = 20;
const KEY_WIDTH = 30;

/** The words that let a picture stand alone. */
export interface Caption {
  title: string;
  subtitle: string;
  legend: Pick<Series, 'name' | 'color' | 'dash' | 'earlier'>[];
}

/** The plot as a PNG, with a heading above and the legend below. */
export async function makePicture(plot: HTMLElement, caption: Caption, palette: Palette): Promise<Uint8Array> {
  const [plotWidth, plotHeight] = [plot.clientWidth, plot.clientHeight];
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext('2d')!;
  const plain = `12px ${palette.font}`;
  const plotTop = MARGIN + 2 * LINE;

  context.font = plain;
  let [x, y] = [0, plotTop + plotHeight + LINE / 2];
  const keys = caption.legend.map((series) => {
    const width = KEY_WIDTH + context.measureText(series.name).width + MARGIN;
    if (x > 0 && x + width > plotWidth) [x, y] = [0, y + LINE];
    x += width;
    return { ...series, x: MARGIN + x - width, y };
  });

  canvas.width = Math.round((plotWidth + 2 * MARGIN) * devicePixelRatio);
  canvas.height = Math.round((y + MARGIN) * devicePixelRatio);
  context.fillStyle = palette.surface;
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const pane of plot.querySelectorAll('canvas')) {
    const top = plotTop + pane.getBoundingClientRect().top - plot.getBoundingClientRect().top;
    context.drawImage(pane, Math.round(MARGIN * devicePixelRatio), Math.round(top * devicePixelRatio));
  }
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, {
    textBaseline: 'middle',
    fillStyle: palette.text,
    font: `600 15px ${palette.font}`,
    lineWidth: 3,
  });
  context.fillText(caption.title, MARGIN, MARGIN + 4, plotWidth);
  context.font = plain;
  context.fillText(caption.subtitle, MARGIN, MARGIN + 4 + LINE, plotWidth);
  for (const key of keys) {
    context.strokeStyle = key.color;
    context.globalAlpha = key.earlier ? EARLIER_ALPHA : 1;
    context.setLineDash(key.dash);
    context.beginPath();
    context.moveTo(key.x, key.y);
    context.lineTo(key.x + KEY_WIDTH - 6, key.y);
    context.stroke();
    context.globalAlpha = 1;
    context.fillText(key.name, key.x + KEY_WIDTH, key.y);
  }
  return new Uint8Array(await (await canvas.convertToBlob({ type: 'image/png' })).arrayBuffer());
}
