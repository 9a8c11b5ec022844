import { app, type WebContents } from 'electron';
import type { Desktop } from '../desktop';

const PING_MS = 2000;
const PINGS_BEFORE_RESTART = 6;
const RELOAD_DELAY_MS = 250;

/** Brings back a window that has crashed or hung. A frozen one would pass old values off as current. */
export function handleWindowRecovery({ windows, log }: Desktop): void {
  // Counted in pings rather than by a clock, so that sleep is not taken for a hang.
  const unanswered = new WeakMap<WebContents, number>();

  app.on('render-process-gone', (_event, contents, { reason }) => {
    if (!windows.contents.includes(contents) || reason === 'clean-exit') return;
    log.info(`A window ended (${reason}) and is being reloaded`);
    unanswered.delete(contents);
    setTimeout(() => !contents.isDestroyed() && contents.reload(), RELOAD_DELAY_MS);
  });

  setInterval(() => {
    for (const contents of windows.contents) {
      if (contents.isCrashed() || contents.isLoading() || contents.isDevToolsOpened()) continue;
      const waiting = (unanswered.get(contents) ?? 0) + 1;
      unanswered.set(contents, waiting);
      if (waiting > PINGS_BEFORE_RESTART) process.kill(contents.getOSProcessId(), 'SIGKILL');
      else void Promise.allSettled([contents.executeJavaScript('0')]).then(() => unanswered.delete(contents));
    }
  }, PING_MS);
}
