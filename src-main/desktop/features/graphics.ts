import { app } from 'electron';
import type { Feature } from '../desktop';

// Until this event, Electron reports no graphics card whether there is one or not.
let examined = false;
app.once('gpu-info-update', () => (examined = true));

/** Tells a window that it has no graphics card behind it, as in a virtual machine or a remote session. */
export const graphics: Feature = ({ ipc }) => {
  ipc.handle(
    'window.drawn-in-software',
    () => examined && !app.getGPUFeatureStatus().gpu_compositing.startsWith('enabled'),
  );
};
