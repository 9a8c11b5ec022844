import type { ReactNode } from 'react';
import type { RunProps } from '../run/use-run';

export function Health(_props: RunProps): ReactNode {
  return null;
}
