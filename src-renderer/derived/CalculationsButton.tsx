import type { ReactNode } from 'react';

export function CalculationsButton(): ReactNode {
  return null;
}
