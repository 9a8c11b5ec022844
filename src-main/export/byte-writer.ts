import { formatFixed } from '../../src-shared/basics/numbers';
import { UNROUNDED, type RoundedRows } from './rounded-rows';

const CAPACITY = 1 << 18;
/** A sign, 21 digits, the mark and 9 decimals, and some to spare for the four-byte stores. */
const LONGEST_NUMBER = 40;
const MINUS = 45;
const ZERO = 48;
const COLON = 58;
const POWERS = Int32Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9);

/** The four digits of each number below 10,000, the first in the lowest byte. */
const DIGITS = Int32Array.from({ length: 10_000 }, (_, value) => {
  const digit = (place: number): number => ZERO + (Math.floor(value / place) % 10);
  return digit(1000) | (digit(100) << 8) | (digit(10) << 16) | (digit(1) << 24);
});

/** Short text that is written over and over, prepared so that it goes four bytes at a time. */
export class Fragment {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = Buffer.from(text);
    this.length = bytes.length;
    this.words = new Int32Array(Math.ceil(bytes.length / 4));
    bytes.copy(new Uint8Array(this.words.buffer));
  }
}

/** Gathers text and numbers in one buffer. Making a string of every number would take most of an export's time. */
export class ByteWriter {
  private readonly buffer = Buffer.allocUnsafeSlow(CAPACITY);
  private readonly view = new DataView(this.buffer.buffer);
  private length = 0;

  /** The bytes that `sink` is given are reused once it returns. */
  constructor(private readonly sink: (bytes: Buffer) => void) {}

  byte(byte: number): void {
    if (this.length === CAPACITY) this.flush();
    this.buffer[this.length++] = byte;
  }

  fragment({ words, length }: Fragment): void {
    if (this.length + length + 4 > CAPACITY) this.flush();
    const { view, length: at } = this;
    for (let word = 0; word < words.length; word++) view.setInt32(at + 4 * word, words[word]!, true);
    this.length = at + length;
  }

  text(text: string): void {
    const most = 3 * text.length;
    if (this.length + most > CAPACITY) this.flush();
    if (most > CAPACITY) this.sink(Buffer.from(text));
    else this.length += this.buffer.write(text, this.length);
  }

  /** A whole number below 2^31, padded with zeros to `digits`. */
  padded(value: number, digits: number): void {
    if (this.length + LONGEST_NUMBER > CAPACITY) this.flush();
    this.length = putDigits(this.view, this.length, value | 0, digits);
  }

  /** The digits of `formatFixed`, with `mark` as the decimal mark. At most 9 decimals. */
  fixed(value: number, decimals: number, mark: number): void {
    const size = Math.abs(value);
    const power = POWERS[decimals]!;
    let whole = size | 0;
    const scaled = (size - whole) * power;
    let fraction = (scaled + 0.5) | 0;
    // Near a tie the product's own rounding could decide the last digit. For a float32 the product is exact.
    if (!(size < 2e9) || (Math.abs(fraction - scaled) > 0.499_999 && (size < 1 || Math.fround(size) !== size)))
      return this.slowFixed(value, decimals, mark);
    if (fraction === power) {
      whole++;
      fraction = 0;
    }
    if (this.length + LONGEST_NUMBER > CAPACITY) this.flush();
    const { view } = this;
    let at = this.length;
    if (value < 0 && (whole | fraction) !== 0) view.setUint8(at++, MINUS);
    at = putDigits(view, at, whole, whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1000 ? 3 : digitsIn(whole));
    if (decimals > 0) {
      view.setUint8(at, mark);
      at = putDigits(view, at + 1, fraction, decimals);
    }
    this.length = at;
  }

  /** Milliseconds as seconds with three decimals. Whole ones need no rounding. */
  seconds(ms: number, mark: number): void {
    const whole = (ms / 1000) | 0;
    const rest = (ms - 1000 * whole) | 0;
    if (ms < 0 || rest >>> 0 > 999 || 1000 * whole + rest !== ms) return this.fixed(ms / 1000, 3, mark);
    if (this.length + LONGEST_NUMBER > CAPACITY) this.flush();
    const { view } = this;
    const at = putDigits(
      view,
      this.length,
      whole,
      whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1000 ? 3 : digitsIn(whole),
    );
    view.setInt32(at, (DIGITS[rest]! & ~0xff) | mark, true);
    this.length = at + 4;
  }

  /** `:05:09`, and the milliseconds too if there is a `mark` to put before them. */
  withinHour(ms: number, mark: number | null): void {
    if (this.length + LONGEST_NUMBER > CAPACITY) this.flush();
    const { view, length: at } = this;
    const seconds = ((ms | 0) / 1000) | 0;
    const minutes = (seconds / 60) | 0;
    view.setInt32(at, COLON | ((DIGITS[minutes]! >> 16) << 8) | (COLON << 24), true);
    view.setInt32(at + 4, DIGITS[seconds - 60 * minutes]! >> 16, true);
    if (mark !== null) view.setInt32(at + 6, (DIGITS[(ms | 0) - 1000 * seconds]! & ~0xff) | mark, true);
    this.length = at + (mark === null ? 6 : 10);
  }

  /** One row's numbers, each after `gap`. One that is not finite leaves its cell empty. */
  cells(rows: RoundedRows, row: number, gap: number, mark: number): void {
    const { rounded, decimals } = rows;
    const { view } = this;
    const digits = DIGITS;
    const lead = gap | (MINUS << 8);
    const unrounded = UNROUNDED | 0;
    const full = (CAPACITY - LONGEST_NUMBER) | 0;
    const width = decimals.length | 0;
    const first = Math.imul(row, width);
    let at = this.length | 0;
    // Each `| 0` spares a check for overflow, which adds up over every reading of a run.
    for (let column = 0; column < width; column++) {
      const number = rounded[(first + column) | 0]!;
      if (number === unrounded || at >= full) {
        this.length = at;
        this.slowCell(rows.shown(column, row), decimals[column]!, gap, mark);
        at = this.length | 0;
        continue;
      }
      const sign = number >> 31;
      const size = ((number ^ sign) - sign) | 0;
      const whole = (size / 10_000) | 0;
      const length = whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1000 ? 3 : 4;
      // The minus and all four decimals are always stored, and then kept or overwritten.
      view.setUint16(at, lead, true);
      at = (at + 1 - sign) | 0;
      view.setInt32(at, digits[whole]! >> (32 - 8 * length), true);
      at = (at + length) | 0;
      view.setUint8(at, mark);
      view.setInt32((at + 1) | 0, digits[(size - Math.imul(whole, 10_000)) | 0]!, true);
      at = (at + 1 + decimals[column]!) | 0;
    }
    this.length = at;
  }

  flush(): void {
    if (this.length > 0) this.sink(this.buffer.subarray(0, this.length));
    this.length = 0;
  }

  private slowCell(value: number, decimals: number, gap: number, mark: number): void {
    this.byte(gap);
    if (Number.isFinite(value)) this.fixed(value, decimals, mark);
  }

  private slowFixed(value: number, decimals: number, mark: number): void {
    this.text(formatFixed(value, decimals).replace('.', String.fromCharCode(mark)));
  }
}

function digitsIn(whole: number): number {
  let digits = 4;
  while (digits < 10 && whole >= POWERS[digits]!) digits++;
  return digits;
}

/** Returns where the digits end. Up to three bytes past that are overwritten. */
function putDigits(view: DataView, at: number, value: number, digits: number): number {
  if (digits > 4) return putManyDigits(view, at, value, digits);
  view.setInt32(at, DIGITS[value]! >> (32 - 8 * digits), true);
  return at + digits;
}

function putManyDigits(view: DataView, at: number, value: number, digits: number): number {
  const high = (value / 10_000) | 0;
  view.setInt32(putDigits(view, at, high, digits - 4), DIGITS[value - high * 10_000]!, true);
  return at + digits;
}

/** Everything that `write` writes. */
export function collectBytes(write: (out: ByteWriter) => void): Buffer {
  const pieces: Buffer[] = [];
  const out = new ByteWriter((bytes) => pieces.push(Buffer.from(bytes)));
  write(out);
  out.flush();
  return Buffer.concat(pieces);
}
