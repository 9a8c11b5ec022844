import './placement.css';
import type { ReactNode } from 'react';
import { placeChannel, useView, type Placement } from '../stores/view';

const NAMES: Record<Placement, string> = { main: 'Main axis', second: 'Second axis', pane: 'Own pane' };

/** Chooses where the chart draws a channel. It is a small arrow and no more. */
export function PlacementSelect({ run, channel, name }: { run: string; channel: string; name: string }): ReactNode {
  const placement = useView(run, ({ placements }) =>
    Object.hasOwn(placements, channel) ? placements[channel]! : 'main',
  );
  return (
    <select
      className={`placement placement-${placement}`}
      aria-label={`Where to draw ${name}`}
      title={`Drawn on: ${NAMES[placement]}`}
      value={placement}
      onChange={({ target }) => placeChannel(run, channel, target.value as Placement)}
    >
      {Object.entries(NAMES).map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}
