import type { ReactNode } from 'react';

export function Preferences(): ReactNode {
  return null;
}
