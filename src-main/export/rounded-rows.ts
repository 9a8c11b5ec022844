/** How a column's stored value becomes the one shown. */
export interface NumberStyle {
  scale: number;
  offset: number;
  decimals: number;
}

/** Stands for a number that is too large or too fine, or whose last digit needs more care. */
export const UNROUNDED = 1e9;

/** A block's numbers, rounded column by column and then written row by row: twice as fast as doing both at once. */
export class RoundedRows {
  /** Row after row, in ten-thousandths. */
  rounded = new Int32Array();
  readonly decimals: Uint8Array;
  private columns: Float64Array[] = [];

  constructor(private readonly styles: NumberStyle[]) {
    this.decimals = Uint8Array.from(styles, ({ decimals }) => decimals);
  }

  load(columns: Float64Array[]): void {
    const size = columns.length * (columns[0]?.length ?? 0);
    if (this.rounded.length < size) this.rounded = new Int32Array(size);
    this.columns = columns;
    columns.forEach((values, column) => round(values, this.styles[column]!, this.rounded, column, columns.length));
  }

  shown(column: number, row: number): number {
    const { scale, offset } = this.styles[column]!;
    return this.columns[column]![row]! * scale + offset;
  }
}

function round(values: Float64Array, style: NumberStyle, into: Int32Array, first: number, step: number): void {
  const { scale, offset, decimals } = style;
  const isUsual = decimals >= 1 && decimals <= 4;
  const power = 10 ** decimals;
  const toTenThousandths = (10_000 / power) | 0;
  const limit = isUsual ? 9999 * power : 0;
  const unrounded = UNROUNDED | 0;
  for (let row = 0, at = first | 0; row < values.length; row++, at = (at + step) | 0) {
    const scaled = (values[row]! * scale + offset) * power;
    const nearest = Math.floor(scaled + 0.5);
    // Near a tie the product's own rounding could decide the last digit.
    if (Math.abs(scaled) < limit && Math.abs(nearest - scaled) < 0.499_999)
      into[at] = Math.imul(nearest, toTenThousandths);
    else into[at] = unrounded;
  }
}
