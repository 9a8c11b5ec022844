import type { ElectronApplication, Page } from 'playwright';

/**
 * Runs a statement in the page, and returns the milliseconds until the chart has painted a different range: until a
 * task that is queued from the first animation frame after the change.
 */
export function timeToPainted(page: Page, statement: string): Promise<number> {
  return page.evaluate(`new Promise((resolve, reject) => {
    const area = () => document.querySelector('.plot-area');
    const range = () => area() && area().dataset.from + ' ' + area().dataset.to;
    const isLive = () => document.querySelector('.monitor') !== null;
    const before = range();
    const giveUp = setTimeout(() => reject(new Error('The chart did not change within 20 s.')), 20000);
    const observer = new MutationObserver(() => {
      if (isLive() || !range() || range() === before) return;
      observer.disconnect();
      clearTimeout(giveUp);
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - start);
        port2.postMessage(null);
      });
    });
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['data-from', 'data-to'] });
    const start = performance.now();
    ${statement};
  })`);
}

/** Opens a recording as File > Open does, and returns the milliseconds until its whole chart is painted. */
export async function openAndPaint(app: ElectronApplication, page: Page, path: string): Promise<number> {
  await page.locator('.plot-area').waitFor();
  await app.evaluate(
    ({ dialog }, file) => void (dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [file] })),
    path,
  );
  return timeToPainted(page, `tc08.request('file.open')`);
}
