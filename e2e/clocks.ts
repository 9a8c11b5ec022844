import type { App } from './fixture';

/** Moves every clock of the main process on, as if it had been held up for that long. */
export async function moveClocks(app: App, byMs: number) {
  await app.electron.evaluate(async (_electron, ms) => {
    const os = process.mainModule!.require('node:os');
    const [wall, monotonic, uptime] = [Date.now, performance.now.bind(performance), os.uptime];
    Date.now = () => wall() + ms;
    performance.now = () => monotonic() + ms;
    os.uptime = () => uptime() + ms / 1000;
    // The inspector holds a settled result weakly.
    await new Promise(setImmediate);
  }, byMs);
}
