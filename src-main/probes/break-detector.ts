/** Takes each scan of a channel, and says whether it is under suspicion. */
export type Detector = (time: number, reading: number, coldJunction: number) => boolean;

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
/** So that noise makes one hint, not one a scan. */
const SETTLE_MS = 5000;

/** An open thermocouple gives 0 V, which reads as the cold junction's temperature. */
export function breakDetector(intervalMs: number): Detector {
  const jumpMs = Math.max(1.5 * intervalMs, Math.min(JUMP_MS, 2.5 * intervalMs));
  let previous = Infinity;
  let steady = { time: -Infinity, distance: 0 };
  let suspect = false;
  let lastNear = 0;
  return (time, reading, coldJunction) => {
    const distance = Math.abs(reading - coldJunction);
    if (!Number.isFinite(distance)) return suspect;
    const jumped =
      steady.distance >= FAR &&
      time - steady.time <= jumpMs &&
      distance <= Math.min(Math.max(NEAR, NEAR_SHARE * steady.distance), JUMP_LEAVES * steady.distance);
    if (distance >= STEADY_KEEPS * previous) steady = { time, distance };
    previous = distance;
    if (jumped || distance < FAR) lastNear = time;
    return (suspect = jumped || (suspect && time - lastNear < SETTLE_MS));
  };
}

export function loopDetector(isBroken: (millivolts: number) => boolean): Detector {
  let lastBroken = -Infinity;
  let suspect = false;
  return (time, reading) => {
    if (!Number.isFinite(reading)) return suspect;
    if (isBroken(reading)) lastBroken = time;
    return (suspect = time - lastBroken < SETTLE_MS);
  };
}
