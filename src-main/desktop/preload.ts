import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../../src-shared/ipc/contract';
import { PUSH_CHANNEL, REQUEST_CHANNEL } from '../../src-shared/ipc/names';

const subscriptions = new Set<{ name: string; listener: (payload: never) => void }>();

ipcRenderer.on(PUSH_CHANNEL, (_event, name: string, payload: unknown) => {
  for (const subscription of subscriptions) if (subscription.name === name) subscription.listener(payload as never);
});

const bridge: Bridge = {
  request: (name, args) => ipcRenderer.invoke(REQUEST_CHANNEL, name, args),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  on(name, listener) {
    const subscription = { name, listener };
    subscriptions.add(subscription);
    return () => void subscriptions.delete(subscription);
  },
};

contextBridge.exposeInMainWorld('tc08', bridge);
