import type { ElectronApplication, Page } from 'playwright';

/**
 * Runs a statement in the page, and returns the milliseconds until an expression has become true and been painted: until
 * a task that is queued from the first animation frame after the change.
 */
export function timeUntil(page: Page, statement: string, condition: string): Promise<number> {
  return page.evaluate(`new Promise((resolve, reject) => {
    const find = (selector) => document.querySelector(selector);
    const area = () => find('.plot-area');
    const range = () => area() && area().dataset.from + ' ' + area().dataset.to;
    const before = range();
    const giveUp = setTimeout(() => reject(new Error('The page did not change within 60 s.')), 60000);
    const observer = new MutationObserver(() => {
      if (!(${condition})) return;
      observer.disconnect();
      clearTimeout(giveUp);
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - start);
        port2.postMessage(null);
      });
    });
    const attributeFilter = ['data-from', 'data-to'];
    observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributeFilter });
    const start = performance.now();
    ${statement};
  })`);
}

/** Until a recording's chart shows a different range. */
export function timeToPainted(page: Page, statement: string): Promise<number> {
  return timeUntil(page, statement, `find('.run-heading') && range() && range() !== before`);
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

/** The statement that fills in a field. React hears of a value only if it is set past its own setter. */
export const enter = (selector: string, value: string | number, event: 'input' | 'change'): string => `
  const field = find(${JSON.stringify(selector)});
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(field), 'value').set.call(field, '${value}');
  field.dispatchEvent(new Event('${event}', { bubbles: true }))`;
