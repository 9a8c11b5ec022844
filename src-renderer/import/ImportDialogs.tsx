import type { ReactNode } from 'react';

export function ImportDialogs(): ReactNode {
  return null;
}
