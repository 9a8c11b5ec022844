// The blobs of scan times and of the tail.
import { constants, deflateSync, inflateSync } from 'node:zlib';
import type { Block } from '../../src-shared/run/readings';
import { bufferOf, bytesOf, roomFor } from './bytes';
import { packIntegers, unpackValues } from './values';

/** The first byte of packed whole numbers. No zlib stream starts with it. */
const WHOLE_NUMBERS = 0;

export interface ChunkTimes {
  first_scan: number;
  scans: number;
  first_time: number;
  last_time: number;
  steps: Uint8Array | null;
}

/** The steps between times, compressed. Null when they are all the same. */
export function encodeSteps(times: Float64Array): Uint8Array | null {
  const steps = new Float64Array(times.length - 1);
  let even = true;
  let short = true;
  for (let index = 0; index < steps.length; index++) {
    steps[index] = times[index + 1]! - times[index]!;
    even &&= steps[index] === steps[0];
    short &&= steps[index]! < 2 ** 31;
  }
  if (even) return null;
  return short ? packIntegers({ form: WHOLE_NUMBERS, integers: new Int32Array(steps) }) : deflateSync(bytesOf(steps));
}

export function decodeTimes(
  { first_time: first, last_time: last, scans: count, steps: encoded }: ChunkTimes,
  into?: Float64Array,
): Float64Array {
  const times = roomFor(count, into);
  const steps = times.subarray(1);
  if (!encoded) steps.fill((last - first) / (count - 1));
  else if (encoded[0] === WHOLE_NUMBERS) unpackValues(encoded, steps);
  else {
    const size = { maxOutputLength: count * 8, chunkSize: Math.max(constants.Z_MIN_CHUNK, count * 8) };
    bytesOf(steps).set(inflateSync(encoded, size));
  }
  let time = (times[0] = first);
  for (let index = 1; index < count; index++) times[index] = time += times[index]!;
  return times;
}

/** Scan after scan, each as its time and then its values, all float64. */
export function encodeTail({ times, columns }: Block): Uint8Array {
  const rows = new Float64Array(times.length * (columns.length + 1));
  let at = 0;
  for (let row = 0; row < times.length; row++) {
    rows[at++] = times[row]!;
    for (const column of columns) rows[at++] = column[row]!;
  }
  return bytesOf(rows);
}

export function decodeTail(pieces: Uint8Array[], width: number): Block {
  const rows = new Float64Array(bufferOf(Buffer.concat(pieces)));
  const count = rows.length / (width + 1);
  const [times, ...columns] = Array.from({ length: width + 1 }, (_, field) => {
    const column = new Float64Array(count);
    for (let row = 0; row < count; row++) column[row] = rows[row * (width + 1) + field]!;
    return column;
  });
  return { times: times!, columns };
}
