import type { Series } from './series';

export const MAIN_PANE = 'main';
export const DIFFERENCE_PANE = 'difference';

export function paneOf(series: Series): string {
  if (series.between) return DIFFERENCE_PANE;
  return series.placement === 'pane' ? `pane ${(series.partner ?? series).id}` : MAIN_PANE;
}

export function isOnSecondAxis(series: Series): boolean {
  return series.placement === 'second' && !series.between;
}

/** The key of a series' axis, which is unique on the chart. */
export function axisOf(series: Series): string {
  return `${isOnSecondAxis(series) ? 'second' : paneOf(series)} ${series.conversion.unit}`;
}

/** Tells a series' axis from the others in words: `°C`, `second °C`, `Room °C`. */
export function axisNameOf(series: Series): string {
  const prefix = { main: '', second: 'second', pane: (series.partner ?? series).name }[series.placement];
  return `${series.between ? 'difference' : prefix} ${series.conversion.unit}`.trim();
}
