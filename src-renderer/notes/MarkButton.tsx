import type { ReactNode } from 'react';

export function MarkButton(): ReactNode {
  return null;
}
