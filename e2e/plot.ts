import { expect, type Page } from 'playwright/test';

export const plot = (page: Page) => page.getByRole('application', { name: /^Plot from/ });

export const shown = (page: Page) =>
  plot(page).evaluate(({ dataset }) => [Number(dataset.from), Number(dataset.to)] as const);

export interface Ink {
  color: number[];
  /** Which plot on the page, from the top: the panes, and then the overview. */
  pane?: number;
  /** A band of the plotting area's height, from 0 at its top to 1. */
  top?: number;
  bottom?: number;
}

/** The pixels of a colour in a plotting area, each as shares of its width and of its height. */
export async function pixelsOf(page: Page, ink: Ink) {
  let found: { x: number; y: number }[] = [];
  // A plot that is being rebuilt has no size for a moment, and cannot be read.
  await expect(async () => void (found = await readPixels(page, ink))).toPass({ timeout: 20_000 });
  return found;
}

function readPixels(page: Page, { color, pane = 0, top = 0, bottom = 1 }: Ink) {
  return page
    .locator('.u-over')
    .nth(pane)
    .evaluate(
      (area: HTMLElement, ink) => {
        const context = area.parentElement!.querySelector('canvas')!.getContext('2d')!;
        const [left, above, width, height] = [area.offsetLeft, area.offsetTop, area.offsetWidth, area.offsetHeight].map(
          (length) => Math.round(length * devicePixelRatio),
        ) as [number, number, number, number];
        const { data } = context.getImageData(left, above, width, height);
        const found = [];
        for (let pixel = 0; pixel < width * height; pixel++) {
          const [x, y] = [(pixel % width) / width, Math.floor(pixel / width) / height];
          const matches = ink.color.every((part, index) => Math.abs(data[4 * pixel + index]! - part) < 20);
          if (matches && y >= ink.top && y <= ink.bottom) found.push({ x, y });
        }
        return found;
      },
      { color, top, bottom },
    );
}

/** Where across a plotting area, in hundredths from 0 to 1, a colour is painted. */
export async function painted(page: Page, ink: Ink) {
  return [...new Set((await pixelsOf(page, ink)).map(({ x }) => Number(x.toFixed(2))))].sort((a, b) => a - b);
}
