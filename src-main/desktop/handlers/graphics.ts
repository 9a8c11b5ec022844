import { app } from 'electron';
import type { Desktop } from '../desktop';

// Electron's report on the graphics card is valid only after this event.
let examined = false;
app.once('gpu-info-update', () => (examined = true));

/** Tells a window that it has no graphics card behind it, as in a virtual machine or a remote station. */
export function handleGraphics({ ipc }: Desktop): void {
  ipc.handle(
    'window.drawn-in-software',
    () => examined && !app.getGPUFeatureStatus().gpu_compositing.startsWith('enabled'),
  );
}
