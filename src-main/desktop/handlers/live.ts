import type { LiveSetup } from '../../../src-shared/ipc/live';
import type { Desktop, Feature } from '../desktop';

const MIN_PUSH_GAP_MS = 150;
const HEARTBEAT_MS = 500;

export function liveSetup({ session, folder, control }: Desktop): LiveSetup {
  return { settings: session.settings, streams: session.streams, folder: folder.get(), waiting: control.isWaiting };
}

/** Keeps the windows' readouts current. */
export const live: Feature = (desktop) => {
  const { session, ipc, menu, windows } = desktop;
  let lastPush = 0;
  const pushStatus = (): void => {
    lastPush = performance.now();
    ipc.push('live.status', session.status());
  };

  for (const change of ['configured', 'amended'] as const)
    session.on(change, () => ipc.push('live.setup', liveSetup(desktop)));
  for (const change of ['configured', 'recording-started', 'recording-stopped', 'recording-moved'] as const) {
    session.on(change, pushStatus).on(change, () => menu.refresh());
  }
  session.on(
    'cycle',
    (batches) => batches.length > 0 && performance.now() - lastPush > MIN_PUSH_GAP_MS && pushStatus(),
  );
  // On a timer of its own, so that values go stale on screen even while the driver hangs.
  setInterval(() => session.settings && performance.now() - lastPush > HEARTBEAT_MS && pushStatus(), HEARTBEAT_MS / 2);

  ipc.handle('live.get', () => ({ setup: liveSetup(desktop), status: session.status() }));
  ipc.handle('live.open-monitor', () => windows.showMonitor());
  ipc.handle('live.reset-extremes', () => {
    session.resetExtremes();
    pushStatus();
  });
  menu.add('View', {
    order: 0,
    label: 'Monitor window',
    accelerator: 'CmdOrCtrl+Shift+M',
    enabled: () => session.settings !== null,
    run: () => windows.showMonitor(),
  });
};
