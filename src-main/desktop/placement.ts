export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Moves and shrinks a window until it lies within the screen that shows most of it, or else within the first. */
export function keepOnScreen(window: Box, screens: Box[]): Box {
  const screen = screens.reduce((best, each) => (overlap(window, each) > overlap(window, best) ? each : best));
  const width = Math.min(window.width, screen.width);
  const height = Math.min(window.height, screen.height);
  return {
    x: Math.max(screen.x, Math.min(window.x, screen.x + screen.width - width)),
    y: Math.max(screen.y, Math.min(window.y, screen.y + screen.height - height)),
    width,
    height,
  };
}

function overlap(a: Box, b: Box): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}
