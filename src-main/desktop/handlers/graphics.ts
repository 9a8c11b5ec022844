import { app } from 'electron';
import type { Feature } from '../desktop';

// Electron's report on the graphics card is valid only after this event.
let examined = false;
app.once('gpu-info-update', () => (examined = true));

/** Tells a window that it has no graphics card behind it, as in a virtual machine or a remote session. */
export const graphics: Feature = ({ ipc }) => {
  ipc.handle(
    'window.drawn-in-software',
    () => examined && !app.getGPUFeatureStatus().gpu_compositing.startsWith('enabled'),
  );
};
