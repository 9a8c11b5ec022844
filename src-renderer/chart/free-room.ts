import { clamp } from '../../src-shared/basics/numbers';
import type { Box } from './panes';
import type { Size } from './use-size';

const CELL = 3;

/** Which parts of a plot have nothing drawn on them yet, to within a few pixels. */
export class FreeRoom {
  private readonly rows: number;
  private readonly columns: number;
  /** Column by column. */
  private readonly taken: Uint8Array;

  constructor(private readonly size: Size) {
    this.rows = Math.floor(size.height / CELL) + 1;
    this.columns = Math.floor(size.width / CELL) + 1;
    this.taken = new Uint8Array(this.rows * this.columns);
  }

  take(left: number, right: number, top: number, bottom: number): void {
    const first = clamp(Math.floor(top / CELL), 0, this.rows);
    const end = clamp(Math.floor(bottom / CELL) + 1, 0, this.rows);
    const last = Math.min(this.columns - 1, Math.floor(right / CELL));
    for (let column = Math.max(0, Math.floor(left / CELL)); column <= last; column++)
      this.taken.fill(1, column * this.rows + first, column * this.rows + end);
  }

  /** Takes the room along a straight line. */
  takeLine(fromX: number, fromY: number, x: number, y: number): void {
    const slope = (y - fromY) / (x - fromX);
    for (let left = Math.max(0, fromX); left < Math.min(x, this.size.width); left += CELL) {
      const right = Math.min(x, left + CELL);
      const [a, b] = [fromY + slope * (left - fromX), fromY + slope * (right - fromX)];
      this.take(left, right, Math.min(a, b), Math.max(a, b));
    }
  }

  /** Takes the leftmost free place for a box whose top is one of `tops`. */
  claim({ width, height }: Size, tops: number[]): Box | null {
    for (let left = 2 * CELL; left + width <= this.size.width; left += 4 * CELL) {
      const box = tops.map((top) => ({ left, top, width, height })).find((each) => this.isFree(each));
      if (!box) continue;
      this.take(left, left + width + 2 * CELL, box.top, box.top + height);
      return box;
    }
    return null;
  }

  private isFree({ left, top, width, height }: Box): boolean {
    if (top < 0 || top + height > this.size.height) return false;
    const [first, end] = [Math.floor(top / CELL), Math.floor((top + height) / CELL) + 1];
    for (let column = Math.floor(left / CELL); column <= (left + width) / CELL; column++)
      if (this.taken.subarray(column * this.rows + first, column * this.rows + end).includes(1)) return false;
    return true;
  }
}
