import type { KeyboardEvent, PointerEvent, ReactNode } from 'react';
import { clamp } from '../../src-shared/basics/numbers';
import type { Cursors } from './cursors';
import { startDrag } from './drag';
import { lengthOf, shareOf, type Bounds } from './navigation';
import type { ChartScene } from './scene';

interface CursorHandleProps {
  index: number;
  time: number;
  scene: ChartScene;
  cursors: Cursors;
  bounds: Bounds;
}

/** Lies over cursor A or B, to drag it or step it. It waits at the edge for a cursor that is out of view. */
export function CursorHandle({ index, time, scene, cursors, bounds }: CursorHandleProps): ReactNode {
  const { range } = scene.frame;
  const name = 'AB'[index];
  const msPerPixel = lengthOf(range) / scene.box.width;
  const inView = (moment: number): number => clamp(moment, range.from, range.to);
  const outside = inView(time) !== time;
  const dragged = (dx: number): number => inView(inView(time) + dx * msPerPixel);

  function grab(event: PointerEvent<HTMLElement>): void {
    event.stopPropagation();
    startDrag(event, {
      move: (dx) => cursors.move(index, dragged(dx)),
      end: (dx) => void cursors.place(index, dx === null ? time : dragged(dx)),
    });
  }

  function step(event: KeyboardEvent): void {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    event.stopPropagation();
    const ms = Math.max(bounds.intervalMs, msPerPixel) * (event.shiftKey ? 20 : 1);
    void (outside ? cursors.place(index, inView(time)) : cursors.step(index, direction * ms));
  }

  return (
    <div
      className="cursor-handle"
      style={{ left: shareOf(inView(time), range) * scene.box.width }}
      role="slider"
      tabIndex={0}
      aria-label={`Cursor ${name}`}
      aria-valuemin={bounds.whole.from}
      aria-valuemax={bounds.whole.to}
      aria-valuenow={time}
      aria-valuetext={scene.scale.text(time, true)}
      onPointerDown={grab}
      onKeyDown={step}
    >
      {outside && <span style={{ top: 24 * index }}>{time < range.from ? `‹${name}` : `${name}›`}</span>}
    </div>
  );
}
