import { expect, test } from 'vitest';
import { keepOnScreen } from './placement';

const box = (x: number, y: number, width: number, height: number) => ({ x, y, width, height });
const laptop = box(0, 25, 1280, 695);
const left = box(-1920, 0, 1920, 1080);

test.each([
  ['stays where it fits', box(100, 50, 800, 600), [laptop, left], box(100, 50, 800, 600)],
  ['stays on a second screen', box(-1500, 100, 1400, 900), [laptop, left], box(-1500, 100, 1400, 900)],
  ['comes back from a screen that has gone', box(-1500, 100, 1400, 900), [laptop], laptop],
  ['goes to the first screen from nowhere', box(5000, 5000, 800, 600), [laptop, left], box(480, 120, 800, 600)],
  ['keeps its title bar in reach', box(100, -300, 800, 600), [laptop], box(100, 25, 800, 600)],
  ['goes to the screen that shows most of it', box(-700, 50, 800, 600), [laptop, left], box(-800, 50, 800, 600)],
])('a window %s', (_name, window, screens, expected) => {
  expect(keepOnScreen(window, screens)).toEqual(expected);
});
