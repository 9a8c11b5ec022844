import { memo, useMemo, type ReactNode } from 'react';
import { usePalette } from './palette';
import { paneOptions, type PaneScene } from './pane-options';
import { buildOf, dataOf } from './trace-options';
import { usePlot } from './use-plot';

const THICKNESS = 1.75;

/** One pane of the strip chart. Its axes lie outside the plotting area that holds it. */
export const PanePlot = memo(function PanePlot({ chart, pane }: Pick<PaneScene, 'chart' | 'pane'>): ReactNode {
  const palette = usePalette();
  const scene = useMemo((): PaneScene => {
    const { lines, axes, above, height, below } = pane;
    const { from, to } = chart.frame.range;
    return {
      size: { width: chart.size.width, height: above + height + below },
      scales: [{ key: 'x', min: from, max: to }, ...axes],
      data: dataOf(lines),
      lines,
      thickness: THICKNESS,
      highlight: chart.highlight,
      chart,
      pane,
      palette,
    };
  }, [chart, pane, palette]);
  const host = usePlot(scene, `${palette.surface} ${buildOf(pane.lines)}`, paneOptions);
  return <div ref={host} className="pane" style={{ left: -chart.box.left, top: pane.top - pane.above }} />;
});
