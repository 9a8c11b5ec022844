import { createContext, use, type ReactNode } from 'react';
import { createPortal } from 'react-dom';

export const ToolSlot = createContext<HTMLElement | null>(null);

/** Puts a page's tools in the row of the pages' tabs, so that they take no height from it. */
export function PageTools({ children }: { children: ReactNode }): ReactNode {
  const slot = use(ToolSlot);
  return slot && createPortal(children, slot);
}
