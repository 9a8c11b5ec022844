import type { ReactNode } from 'react';
import { FIRST_STEP, THUMBNAIL, type Thumbnail as Picture } from '../../src-shared/review/runs';

const { width, height } = THUMBNAIL;
const MARGIN = 4;

/** A line through each column's extremes, nearest first, so that a spike shows and a slope is smooth. */
function pathOf(points: string): string {
  const stretch = (steps: string): string => {
    let last = 0;
    const corners = (steps.match(/.../g) ?? []).map((point) => {
      const [x, low, high] = [0, 1, 2].map((at) => point.charCodeAt(at) - FIRST_STEP) as [number, number, number];
      const [from, to] = Math.abs(low - last) <= Math.abs(high - last) ? [low, high] : [high, low];
      last = to;
      return `${x - 0.4} ${height - from} ${x + 0.4} ${height - to}`;
    });
    return corners.length > 0 ? `M${corners.join(' ')}` : '';
  };
  return points.split(' ').map(stretch).join('');
}

/** The row's words say what the picture marks. */
export function Thumbnail({ picture }: { picture: Picture | undefined }): ReactNode {
  const bars = (columns: number[] = [], size: number): string =>
    columns.map((x) => `M${x - 0.5} ${-MARGIN}h1v${size}h-1z`).join('');
  return (
    <svg
      className="run-thumbnail"
      viewBox={`-1 ${-MARGIN} ${width + 2} ${height + 2 * MARGIN}`}
      preserveAspectRatio="none"
      aria-hidden
    >
      <path className="run-thumbnail-gaps" d={bars(picture?.gaps, height + 2 * MARGIN)} />
      {picture?.traces.map(({ color, points }, at) => (
        <path key={at} className="run-thumbnail-trace" stroke={color} d={pathOf(points)} />
      ))}
      <path className="run-thumbnail-alarms" d={bars(picture?.alarms, 3 * MARGIN)} />
    </svg>
  );
}
