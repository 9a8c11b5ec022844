import { LEGACY_NO_VALUE } from '../routines';

/** One input in legacy mode: its latest reading, and the median of its latest whole block. */
export class LegacyChannel {
  latest: number = LEGACY_NO_VALUE;
  median: number = LEGACY_NO_VALUE;
  private block: number[] = [];

  constructor(
    private readonly countsPerUnit: number,
    private readonly filter: number,
  ) {}

  add(value: number): void {
    this.latest = Number.isFinite(value) ? Math.round(value * this.countsPerUnit) : LEGACY_NO_VALUE;
    if (this.block.push(this.latest) < this.filter) return;
    const valid = this.block.filter((count) => count !== LEGACY_NO_VALUE).sort((a, b) => a - b);
    this.median = valid[valid.length >> 1] ?? LEGACY_NO_VALUE;
    this.block = [];
  }
}
