// One channel's readings in one chunk, in the smallest form that gives every one of them back exactly.
import { bufferOf, bytesOf, roomFor } from './bytes';
import { mostPackedBytes, pack, unpack } from './packing';

/** The first byte of packed float32. Any other is 16 × the index of a scale + a number of decimal places. */
const FLOAT32 = 255;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9] as const;

/** A temperature that was imported in °F, K or °R is a short decimal only in that unit. These are part of the format. */
const SCALES = [
  { offset: 0, factor: 1 },
  { offset: 32, factor: 1.8 },
  { offset: 273.15, factor: 1 },
  { offset: 491.67, factor: 1.8 },
] as const;

/** What no integer stands for, by its mark less 1. The mark of any other reading is 0. */
const MARKED = [NaN, Infinity, -Infinity, -0] as const;

interface Integers {
  form: number;
  integers: Int32Array;
  marks?: Int32Array;
}

export function encodeValues(values: Float64Array): Uint8Array {
  const narrow = asFloat32(values);
  const plain = bytesOf(narrow ?? values);
  const found = asDecimals(values) ?? (narrow && { form: FLOAT32, integers: new Int32Array(narrow.buffer) });
  const packed = found && packIntegers(found);
  // A plain form is known by its length alone.
  return packed && packed.length < plain.length && packed.length !== 4 * values.length ? packed : plain;
}

export function decodeValues(bytes: Uint8Array, count: number, into?: Float64Array): Float64Array {
  const values = roomFor(count, into);
  if (bytes.length === 4 * count) values.set(new Float32Array(bufferOf(bytes)));
  else if (bytes.length === 8 * count) values.set(new Float64Array(bufferOf(bytes)));
  else unpackValues(bytes, values);
  return values;
}

export function packIntegers({ form, integers, marks }: Integers): Uint8Array {
  const bytes = Buffer.allocUnsafe(1 + (marks ? 2 : 1) * mostPackedBytes(integers.length));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  bytes[0] = form;
  const end = pack(integers, view, 1);
  return bytes.subarray(0, marks ? pack(marks, view, end) : end);
}

export function unpackValues(bytes: Uint8Array, values: Float64Array): void {
  const count = values.length;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // The integers borrow the second half of the values' memory: each is read before a value overwrites it.
  const integers = new Int32Array(values.buffer, values.byteOffset + 4 * count, count);
  const form = view.getUint8(0);
  const end = unpack(view, 1, integers);
  if (form === FLOAT32) return values.set(new Float32Array(integers.buffer, integers.byteOffset, count));
  const { offset, factor } = SCALES[form >> 4]!;
  const power = POWERS_OF_TEN[form & 15]!;
  if (offset === 0) for (let index = 0; index < count; index++) values[index] = integers[index]! / power;
  else for (let index = 0; index < count; index++) values[index] = (integers[index]! / power - offset) / factor;
  if (end === bytes.length) return;
  const marks = new Int32Array(count);
  unpack(view, end, marks);
  for (let index = 0; index < count; index++) if (marks[index]) values[index] = MARKED[marks[index]! - 1]!;
}

function asFloat32(values: Float64Array): Float32Array | undefined {
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (Math.fround(value) !== value && !Number.isNaN(value)) return undefined;
  }
  return new Float32Array(values);
}

/** A form that does not fit nearly always fails on the first reading, so trying them all costs little. */
function asDecimals(values: Float64Array): Integers | undefined {
  const integers = new Int32Array(values.length);
  for (let scale = 0; scale < SCALES.length; scale++) {
    for (let places = 0; places < POWERS_OF_TEN.length; places++) {
      const found = inForm(values, 16 * scale + places, integers);
      if (found) return found;
    }
  }
  return undefined;
}

function inForm(values: Float64Array, form: number, integers: Int32Array): Integers | undefined {
  const { offset, factor } = SCALES[form >> 4]!;
  const power = POWERS_OF_TEN[form & 15]!;
  let marks: Int32Array | undefined;
  let integer = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (Number.isFinite(value) && !Object.is(value, -0)) {
      integer = Math.round((value * factor + offset) * power) | 0;
      if ((integer / power - offset) / factor !== value) return undefined;
    } else {
      marks ??= new Int32Array(values.length);
      marks[index] = 1 + MARKED.findIndex((marked) => Object.is(marked, value));
    }
    integers[index] = integer;
  }
  return { form, integers, marks };
}
