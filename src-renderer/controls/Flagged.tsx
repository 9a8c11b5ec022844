import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

/** Words that need attention, marked by more than their colour. */
export function Flagged({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <TriangleAlert aria-hidden /> {children}
    </>
  );
}
