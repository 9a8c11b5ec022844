import type { App } from './fixture';

export async function windowOpenedBy(app: App, action: () => Promise<unknown>) {
  const [page] = await Promise.all([app.electron.waitForEvent('window'), action()]);
  await page.waitForURL(/^app:/);
  return page;
}
