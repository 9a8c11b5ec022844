import type { ReactNode } from 'react';
import type { RunProps } from '../run/use-run';

export function XyPlot(_props: RunProps): ReactNode {
  return null;
}
