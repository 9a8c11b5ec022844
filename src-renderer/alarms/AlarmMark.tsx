import type { ReactNode } from 'react';
import type { ChannelInfo } from '../../src-shared/run';

export function AlarmMark(_props: { channel: ChannelInfo }): ReactNode {
  return null;
}
