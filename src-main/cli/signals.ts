import { isatty } from 'node:tty';

/**
 * Aborts on Ctrl+C or Ctrl+Break, on a service manager's stop, and when the terminal closes. The reason is the signal's
 * name.
 */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const isWindows = process.platform === 'win32';
  // Node forgets that nohup has asked it to ignore a hang-up. What shows nohup is that no output goes to a terminal.
  const survivesHangUp = !isWindows && !isatty(1) && !isatty(2);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', ...(isWindows ? ['SIGBREAK'] : [])])
    process.on(signal, () => (signal === 'SIGHUP' && survivesHangUp) || controller.abort(signal));
  return controller.signal;
}
