import type { PointerEvent } from 'react';

/** Less than this, and it was a click. */
export const LEAST_DRAG = 4;

interface DragHandlers {
  /** With the distance from where the button went down. */
  move?(dx: number): void;
  /** Null if the drag was cancelled; 0 for a click. */
  end?(dx: number | null): void;
}

/** Follows the pointer from a press until its release, also outside the element. */
export function startDrag(
  press: PointerEvent<HTMLElement>,
  handlers: DragHandlers,
  element: HTMLElement = press.currentTarget,
): void {
  const { pointerId, clientX } = press;
  const listening = new AbortController();
  const { signal } = listening;
  let moved = false;
  const finish = (dx: number | null): void => {
    listening.abort();
    handlers.end?.(dx);
  };
  element.setPointerCapture(pointerId);
  element.addEventListener(
    'pointermove',
    (event) => {
      moved ||= Math.abs(event.clientX - clientX) >= LEAST_DRAG;
      if (moved) handlers.move?.(event.clientX - clientX);
    },
    { signal },
  );
  element.addEventListener('pointerup', (event) => finish(moved ? event.clientX - clientX : 0), { signal });
  element.addEventListener('pointercancel', () => finish(null), { signal });
  window.addEventListener('keydown', (event) => event.key === 'Escape' && finish(null), { signal });
}

/** The pointer's place within the element that handles the event. */
export function pointerIn(event: { currentTarget: Element; clientX: number; clientY: number }): {
  x: number;
  y: number;
} {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}
