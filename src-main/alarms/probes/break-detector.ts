/** `falling` is too fast to be sure of: the next scan tells whether it was half of a break. */
export type Doubt = 'suspect' | 'falling' | null;

/** Takes each scan of a channel. */
export type Detector = (time: number, reading: number, coldJunction: number) => Doubt;

// Distances from the cold junction, in °C.
const FAR = 10;
const NEAR = 5;
/** Open furnace probes (B, R and S) are noisier, so this share of a long way counts as near too. */
const NEAR_SHARE = 0.02;
/** A jump leaves at most this share of the distance. */
const JUMP_LEAVES = 0.2;
/** A reading that keeps this share of the distance is not yet cooling fast. */
const STEADY_KEEPS = 0.8;
/** A break in mid-conversion spreads over two scans. */
const JUMP_MS = 2100;
/** Nothing this far away gets there by itself during a gap this short. */
const ACROSS_GAP = { distance: 50, ms: 60_000 };
/** So that noise makes one hint, not one a scan. */
const SETTLE_MS = 5000;

/** An open thermocouple gives 0 V, which reads as the cold junction's temperature. */
export function breakDetector(intervalMs: number, suspectAtFirst: boolean = false): Detector {
  const jumpMs = Math.max(1.5 * intervalMs, Math.min(JUMP_MS, 2.5 * intervalMs));
  let previous = Infinity;
  let previousTime = -Infinity;
  let steady = { time: -Infinity, distance: 0 };
  let suspect = suspectAtFirst;
  let lastNear: number | undefined;
  return (time, reading, coldJunction) => {
    const distance = Math.abs(reading - coldJunction);
    if (!Number.isFinite(distance)) return suspect ? 'suspect' : null;
    const isBridged =
      steady.time === previousTime && steady.distance >= ACROSS_GAP.distance && time - previousTime <= ACROSS_GAP.ms;
    const wasFar = isBridged || (steady.distance >= FAR && time - steady.time <= jumpMs);
    const jumped =
      wasFar && distance <= Math.min(Math.max(NEAR, NEAR_SHARE * steady.distance), JUMP_LEAVES * steady.distance);
    const falling = wasFar && distance < STEADY_KEEPS * previous;
    // One far scan alone is a spike, and coming back from it is no break.
    if (distance >= STEADY_KEEPS * previous && previous >= FAR) steady = { time, distance };
    [previous, previousTime] = [distance, time];
    if (jumped || distance < FAR) lastNear = time;
    suspect = jumped || (suspect && time - (lastNear ??= time) < SETTLE_MS);
    return suspect ? 'suspect' : falling ? 'falling' : null;
  };
}

export function loopDetector(isBroken: (millivolts: number) => boolean, suspectAtFirst: boolean): Detector {
  let lastBroken = suspectAtFirst ? undefined : -Infinity;
  let suspect = suspectAtFirst;
  return (time, reading) => {
    if (isBroken(reading)) lastBroken = time;
    if (!Number.isNaN(reading)) suspect = time - (lastBroken ??= time) < SETTLE_MS;
    return suspect ? 'suspect' : null;
  };
}
