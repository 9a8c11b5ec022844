import * as z from 'zod';
import type { Desktop } from '../desktop';
import { placeOnScreen } from '../windows';

const SAVE_DELAY_MS = 500;

const placeSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  maximized: z.boolean(),
});

/** Opens the main window where it last was. */
export function handleWindowPlace({ windows: { main }, preferences, notices, beforeExit }: Desktop): void {
  const place = preferences.entry('window', placeSchema, { bounds: main.getBounds(), maximized: false });
  placeOnScreen(main, place.get().bounds);
  if (place.get().maximized) main.maximize();
  main.show();

  const save = (): Promise<void> =>
    notices.attempt(() => {
      if (main.isDestroyed() || main.isMinimized() || main.isFullScreen()) return;
      const current = { bounds: main.getNormalBounds(), maximized: main.isMaximized() };
      if (JSON.stringify(current) !== JSON.stringify(place.get())) place.set(current);
    });
  let timer: NodeJS.Timeout | undefined;
  const saveSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void save(), SAVE_DELAY_MS);
  };
  main.on('resize', saveSoon).on('move', saveSoon);
  beforeExit.push(save);
}
