import type { ReactNode } from 'react';
import { Callout } from '../controls/Callout';

export function RestartWarning({ units, children }: { units: number; children?: ReactNode }): ReactNode {
  return (
    <Callout level="warning">
      To change {units > 1 ? `their inputs, ${units} units` : 'its inputs, the unit'} must restart, and will miss a scan
      or two. The gap is marked, and the run goes on in the same file. {children}
    </Callout>
  );
}
