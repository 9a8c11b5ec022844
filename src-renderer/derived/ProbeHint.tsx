import type { ReactNode } from 'react';
import type { ChannelInfo } from '../../src-shared/run';

export function ProbeHint(_props: { channel: ChannelInfo }): ReactNode {
  return null;
}
