/** The jumps that recorded times have made when the computer's clock was set: time that never really passed. */
export interface Jumps {
  totalMs: number;
  /** The latest few, oldest first. A time from `at` on has that jump in it. */
  recent: { at: number; ms: number }[];
}

export const NO_JUMPS: Jumps = { totalMs: 0, recent: [] };

/** Takes a recorded time to a scale on which differences are the time that really passed. */
export type Steady = (time: number) => number;

export function steadyTime({ totalMs, recent }: Jumps, time: number): number {
  let steady = time - totalMs;
  for (let index = recent.length - 1; index >= 0 && time < recent[index]!.at; index--) steady += recent[index]!.ms;
  return steady;
}
