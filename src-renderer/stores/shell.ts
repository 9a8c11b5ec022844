import { create } from 'zustand';
import { LIVE } from '../../src-shared/ipc/names';
import type { Tabs } from '../../src-shared/ipc/tabs';
import type { Notice } from '../../src-shared/ipc/shell';
import { onPush, request } from '../bridge';

export const useShell = create<{ tabs: Tabs; notices: Notice[]; drawnInSoftware: boolean }>(() => ({
  tabs: { open: [], active: LIVE },
  notices: [],
  drawnInSoftware: false,
}));

export async function connectShell(): Promise<void> {
  onPush('tabs', (tabs) => useShell.setState({ tabs }));
  onPush('notices', (notices) => useShell.setState({ notices }));
  await Promise.all([
    request('tabs.get').then((tabs) => useShell.setState({ tabs })),
    request('notices.list').then((notices) => useShell.setState({ notices })),
    request('window.drawn-in-software').then((drawnInSoftware) => useShell.setState({ drawnInSoftware })),
  ]);
}
