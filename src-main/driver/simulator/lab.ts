import { MINUTE } from '../../../src-shared/time/duration';

const TAU = 2 * Math.PI;

function roomCelsius(ms: number): number {
  return 22 + 0.4 * Math.sin((TAU * ms) / (17 * MINUTE));
}

export function coldJunctionCelsius(ms: number): number {
  return 23.5 + 0.2 * Math.sin((TAU * ms) / (41 * MINUTE));
}

/** Ramps at 20 °C a minute, soaks under a thermostat, cools, and starts again every hour. */
function oven(ms: number, setpoint: number): number {
  const minutes = (ms / MINUTE) % 60;
  const rampMinutes = (setpoint - 22) / 20;
  if (minutes < rampMinutes) return 22 + 20 * minutes;
  const soak = (at: number): number => setpoint + 1.2 * Math.sin((TAU * (at - rampMinutes)) / 2);
  if (minutes < 30) return soak(minutes);
  return 22 + (soak(30) - 22) * Math.exp(-(minutes - 30) / 4);
}

const PROBES: ((ms: number) => number)[] = [
  (ms) => oven(ms, 180),
  (ms) => roomCelsius(ms) + 68 * Math.exp(-(ms % (120 * MINUTE)) / (12 * MINUTE)),
  () => 0,
  roomCelsius,
  (ms) => -20 + 1.5 * Math.sin((TAU * ms) / (12 * MINUTE)),
  (ms) => 37 + 0.1 * Math.sin((TAU * ms) / (3 * MINUTE)),
  (ms) => oven(ms, 174),
  (ms) => 4 + 0.8 * Math.sin((TAU * ms) / (9 * MINUTE)),
];

/** What is on each input: an oven, a cooling sample, an ice bath, room air, a freezer, a water bath, the oven's door, a fridge. */
export function probeCelsius(input: number, ms: number): number {
  return PROBES[input - 1]!(ms);
}

/** What a millivolt input sees: a slowly varying transducer. */
export function signalMillivolts(input: number, ms: number): number {
  return 28 + 10 * Math.sin((TAU * ms) / (5 * MINUTE) + input);
}

/** Roughly normal noise with a deviation of 1, the same for the same seed. */
export function noiseSource(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const uniform = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return () => (uniform() + uniform() + uniform() - 1.5) * 2;
}
