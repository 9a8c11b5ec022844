// Blobs are little-endian, as every machine that Electron runs on is, so typed arrays map straight onto them.
import { constants, crc32, deflateSync, inflateSync } from 'node:zlib';
import type { Block } from '../../src-shared/run/readings';

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** CRC-32 of the keys, as float64, and then the bytes. With the keys in it, sound data in the wrong place fails too. */
export function checksumOf(bytes: Uint8Array, ...keys: number[]): number {
  const seed = keys.length > 0 ? crc32(bytesOf(new Float64Array(keys))) : 0;
  return bytes.length > 0 ? crc32(bytes, seed) : seed;
}

export interface ChunkTimes {
  first_scan: number;
  scans: number;
  first_time: number;
  last_time: number;
  steps: Uint8Array | null;
}

export function chunkChecksum(chunk: ChunkTimes & { stream: number }): number {
  return checksumOf(
    chunk.steps ?? new Uint8Array(),
    chunk.stream,
    chunk.first_scan,
    chunk.scans,
    chunk.first_time,
    chunk.last_time,
  );
}

/** A buffer that holds just these bytes, and so is aligned for any typed array. */
export function bufferOf(bytes: Uint8Array): ArrayBufferLike {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes.buffer : new Uint8Array(bytes).buffer;
}

/** Frees bytes that are done with, where the runtime can, so that the next read finds memory that is already mapped. */
export function release({ buffer, byteLength }: Uint8Array): void {
  if (byteLength === buffer.byteLength) (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

/** float32 where that loses nothing, as with every reading of a unit; otherwise float64. */
export function encodeValues(values: Float64Array): Uint8Array {
  const narrow = new Float32Array(values);
  for (let index = 0; index < values.length; index++) {
    if (narrow[index] !== values[index] && !Number.isNaN(values[index])) return bytesOf(values);
  }
  return bytesOf(narrow);
}

export function decodeValues(bytes: Uint8Array, count: number, into?: Float64Array): Float64Array {
  const values = roomFor(count, into);
  values.set(new (bytes.length === count * 4 ? Float32Array : Float64Array)(bufferOf(bytes) as ArrayBuffer));
  return values;
}

function roomFor(count: number, spare: Float64Array | undefined): Float64Array {
  return spare?.length === count ? spare : new Float64Array(count);
}

/** The steps between times, compressed. Null when they are all the same. */
export function encodeSteps(times: Float64Array): Uint8Array | null {
  const steps = new Float64Array(times.length - 1);
  let even = true;
  for (let index = 0; index < steps.length; index++) {
    steps[index] = times[index + 1]! - times[index]!;
    even &&= steps[index] === steps[0];
  }
  return even ? null : deflateSync(bytesOf(steps));
}

export function decodeTimes(
  { first_time: first, last_time: last, scans: count, steps: encoded }: ChunkTimes,
  into?: Float64Array,
): Float64Array {
  const size = { maxOutputLength: count * 8, chunkSize: Math.max(constants.Z_MIN_CHUNK, count * 8) };
  const inflated = encoded && inflateSync(encoded, size);
  const steps = inflated && new DataView(inflated.buffer, inflated.byteOffset, inflated.length);
  const even = (last - first) / (count - 1);
  const times = roomFor(count, into);
  times[0] = first;
  for (let index = 1; index < count; index++)
    times[index] = times[index - 1]! + (steps ? steps.getFloat64(8 * (index - 1), true) : even);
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
