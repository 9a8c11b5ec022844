import type { Feature } from '../desktop';
import { figures } from './review/figures';
import { notes } from './review/notes';
import { recent } from './review/recent';

export const review: Feature = (desktop) => {
  for (const part of [figures, notes, recent]) part(desktop);
};
