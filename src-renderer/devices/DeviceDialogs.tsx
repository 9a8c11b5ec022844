import type { ReactNode } from 'react';

export function DeviceDialogs(): ReactNode {
  return null;
}
