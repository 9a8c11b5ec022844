import { create } from 'zustand';
import { LIVE } from '../../src-shared/ipc/names';
import type { Tabs } from '../../src-shared/ipc/tabs';
import type { Notice } from '../../src-shared/ipc/shell';
import type { Unseen } from '../../src-shared/run/unseen';
import { onPush, request } from '../bridge';

export const useShell = create<{ tabs: Tabs; notices: Notice[]; unseen: Unseen[]; drawnInSoftware: boolean }>(() => ({
  tabs: { open: [], active: LIVE, titles: {} },
  notices: [],
  unseen: [],
  drawnInSoftware: false,
}));

export async function connectShell(): Promise<void> {
  onPush('tabs', (tabs) => useShell.setState({ tabs }));
  onPush('notices', (notices) => useShell.setState({ notices }));
  onPush('unseen', (unseen) => useShell.setState({ unseen }));
  await Promise.all([
    request('unseen.get').then((unseen) => useShell.setState({ unseen })),
    request('tabs.get').then((tabs) => useShell.setState({ tabs })),
    request('notices.list').then((notices) => useShell.setState({ notices })),
    request('window.drawn-in-software').then((drawnInSoftware) => useShell.setState({ drawnInSoftware })),
  ]);
}
