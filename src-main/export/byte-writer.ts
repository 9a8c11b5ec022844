import { writeSync } from 'node:fs';
import { formatFixed } from '../../src-shared/numbers';

const CAPACITY = 1 << 20;
const MINUS = 45;
const ZERO = 48;
const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/** Writes text and numbers to a file through one buffer. Making a string of every number would take most of the time. */
export class ByteWriter {
  private readonly buffer = Buffer.allocUnsafe(CAPACITY);
  private length = 0;

  constructor(private readonly descriptor: number) {}

  byte(byte: number): void {
    if (this.length === CAPACITY) this.flush();
    this.buffer[this.length++] = byte;
  }

  bytes(bytes: Uint8Array): void {
    for (let index = 0; index < bytes.length; index++) this.byte(bytes[index]!);
  }

  text(text: string): void {
    this.bytes(Buffer.from(text));
  }

  /** A whole number below 2^31, padded with zeros to `digits`. */
  padded(value: number, digits: number): void {
    if (this.length + digits > CAPACITY) this.flush();
    const { buffer } = this;
    let rest = value | 0;
    for (let at = this.length + digits - 1; at >= this.length; at--) {
      const next = (rest / 10) | 0;
      buffer[at] = ZERO + rest - next * 10;
      rest = next;
    }
    this.length += digits;
  }

  /** The digits of `formatFixed`, with `mark` as the decimal mark. At most 9 decimals. */
  fixed(value: number, decimals: number, mark: number): void {
    const power = POWERS[decimals]!;
    const scaled = Math.abs(value) * power;
    const rounded = Math.floor(scaled + 0.5);
    // Near a tie the product's own rounding could decide the last digit.
    if (!(scaled < 2e9 * power && scaled < 1e12) || Math.abs(rounded - scaled) > 0.499) {
      return this.text(formatFixed(value, decimals).replace('.', String.fromCharCode(mark)));
    }
    if (value < 0 && rounded > 0) this.byte(MINUS);
    const whole = Math.floor(rounded / power);
    let digits = 1;
    while (digits < 10 && whole >= POWERS[digits]!) digits++;
    this.padded(whole, digits);
    if (decimals === 0) return;
    this.byte(mark);
    this.padded(rounded - whole * power, decimals);
  }

  flush(): void {
    for (let written = 0; written < this.length;)
      written += writeSync(this.descriptor, this.buffer, written, this.length - written);
    this.length = 0;
  }
}
