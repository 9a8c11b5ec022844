// The vendor's single-channel terminal board: 1 kΩ across the input, 9.1 or 100 kΩ in series, and a 240 Ω shunt.
import type { Adjustment } from './schema';

export type Board = NonNullable<Adjustment['board']>;

/** The shunt with the divider's load on it. Published values differ by 0.4 %, so it can be set. */
export const MV_PER_MA = 2.3706;
export const BROKEN_LOOP_MA = 3.6;

export const BOARDS: Record<Board['range'], { label: string; unit: string; perMv: number; span: [number, number] }> = {
  '50mV': { label: '±50 mV', unit: 'mV', perMv: 1, span: [0, 50] },
  '500mV': { label: '±500 mV', unit: 'mV', perMv: 10.1, span: [0, 500] },
  '5V': { label: '±5 V', unit: 'V', perMv: 0.101, span: [0, 5] },
  '4-20mA': { label: '4–20 mA', unit: 'mA', perMv: 1 / MV_PER_MA, span: [4, 20] },
};

/** The signal at the board's terminal, in the range's unit. */
export function boardSignal({ range, mvPerMa }: Board, millivolts: number): number {
  return range === '4-20mA' && mvPerMa ? millivolts / mvPerMa : millivolts * BOARDS[range].perMv;
}

export function isBrokenLoop(board: Board, signal: number): boolean {
  return board.range === '4-20mA' && signal < BROKEN_LOOP_MA;
}
