/*
 * Neighbouring readings differ little, so only their differences are stored, in as few bits as each group needs. On noisy
 * readings this is as small as zlib on byte planes, and several times faster to read, which a zoom depends on.
 */
const GROUP = 32;

export function mostPackedBytes(count: number): number {
  return 4 + Math.ceil(count / GROUP) * (1 + 4 * GROUP);
}

/** Writes at least one integer from the byte `start`, and returns where they end. Differences wrap at 32 bits. */
export function pack(integers: Int32Array, view: DataView, start: number): number {
  const group = new Int32Array(GROUP);
  let previous = integers[0]!;
  view.setInt32(start, previous, true);
  let at = start + 4;
  for (let first = 0; first < integers.length; first += GROUP) {
    let anyBits = 0;
    for (let index = 0; index < GROUP; index++) {
      const next = first + index < integers.length ? integers[first + index]! : previous;
      const difference = (next - previous) | 0;
      // The sign goes into the lowest bit, so that a small fall is a small number too.
      anyBits |= group[index] = (difference << 1) ^ (difference >> 31);
      previous = next;
    }
    const width = 32 - Math.clz32(anyBits);
    view.setUint8(at++, width);
    let word = 0;
    let used = 0;
    for (let index = 0; index < GROUP; index++) {
      const bits = group[index]!;
      word |= bits << used;
      used += width;
      if (used < 32) continue;
      view.setInt32(at, word, true);
      at += 4;
      used -= 32;
      word = used === 0 ? 0 : bits >>> (width - used);
    }
  }
  return at;
}

/** Fills `integers` from the byte `start`, and returns where they end. */
export function unpack(view: DataView, start: number, integers: Int32Array): number {
  const count = integers.length;
  let value = view.getInt32(start, true);
  let at = start + 4;
  for (let first = 0; first < count; first += GROUP) {
    const width = view.getUint8(at++);
    const mask = width === 32 ? -1 : ~(-1 << width);
    const end = Math.min(count, first + GROUP);
    let next = at;
    let word = 0;
    let left = 0;
    for (let index = first; index < end; index++) {
      let bits = word;
      if (left < width) {
        word = view.getInt32(next, true);
        next += 4;
        bits |= word << left;
        // In two steps, since a shift by 32 would be a shift by 0.
        word = (word >>> (width - left - 1)) >>> 1;
        left += 32;
      } else word >>>= width;
      left -= width;
      bits &= mask;
      integers[index] = value = (value + ((bits >>> 1) ^ -(bits & 1))) | 0;
    }
    at += 4 * width;
  }
  return at;
}
