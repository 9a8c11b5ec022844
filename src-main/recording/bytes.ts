// Blobs are little-endian, as every machine that Electron runs on is, so typed arrays map straight onto them.

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** A buffer that holds just these bytes, and so is aligned for any typed array. */
export function bufferOf(bytes: Uint8Array): ArrayBufferLike {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes.buffer : new Uint8Array(bytes).buffer;
}

/** Frees bytes that are done with, where the runtime can, so that the next read finds memory that is already mapped. */
export function release({ buffer, byteLength }: Uint8Array): void {
  if (byteLength === buffer.byteLength) (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

export function roomFor(count: number, spare: Float64Array | undefined): Float64Array {
  return spare?.length === count ? spare : new Float64Array(count);
}
