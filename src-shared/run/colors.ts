// Hues of the Okabe–Ito and Tol schemes for colour-blind readers, at a lightness that shows on white and on near-black.
export const TRACE_COLORS = [
  '#d55e00',
  '#2a82c9',
  '#009e73',
  '#cc79a7',
  '#c98f00',
  '#3fb0dd',
  '#8f6ad6',
  '#8a9427',
] as const;

export const COLD_JUNCTION_COLOR = '#8a919c';

export function traceColor(index: number): string {
  return TRACE_COLORS[index % TRACE_COLORS.length]!;
}
