import type { ReactNode } from 'react';

export function AlarmsButton(): ReactNode {
  return null;
}
