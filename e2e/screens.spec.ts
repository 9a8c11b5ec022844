import { join } from 'node:path';
import type { Page } from 'playwright/test';
import { makeRecording } from '../src-main/testing/recordings';
import { expectAccessible } from './accessible';
import { moveClocks } from './clocks';
import { expect, settingsFor, test, type App } from './fixture';
import { windowOpenedBy } from './windows';

// 1280×720 at 200 % leaves the page 640×360, as in the smallest window.
const LOOKS = [
  { theme: 'Light', zoom: 1 },
  { theme: 'Dark', zoom: 2 },
] as const;

/** Axe is content, nothing scrolls sideways as a whole, and a dialog's buttons are on show. */
async function check(page: Page, name: string) {
  await test.step(name, async () => {
    await expectAccessible(page);
    const tooWide = await page.evaluate(() =>
      [...document.querySelectorAll('html, .app, dialog[open], .dialog-body')]
        .filter((element) => element.scrollWidth > element.clientWidth + 1)
        .map((element) => element.className || element.tagName),
    );
    expect(tooWide).toEqual([]);
    for (const button of await page.locator('dialog[open]').last().locator('.dialog-foot button').all())
      await expect(button).toBeInViewport({ ratio: 0.99 });
  });
}

/** Checks the dialog that has just been opened, and closes it with Escape. */
async function checkDialog({ page }: App, name: string) {
  const dialog = page.getByRole('dialog', { name, exact: true });
  await expect(dialog).toBeVisible();
  await check(page, name);
  await page.keyboard.press('Escape');
  await expect(dialog).toHaveCount(0);
}

/** What shows that a page has loaded. */
const CONTENT: Record<string, string> = {
  Chart: '.pane canvas',
  Table: '[role=gridcell]',
  Statistics: 'tbody td:text-matches("\\\\d")',
  XY: 'canvas',
  Events: '.incidents',
  History: '.changes, p:text("Nothing has been changed")',
};

async function checkPages({ page }: App, prefix: string) {
  await expect(page.getByRole('tab').first()).toBeVisible();
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    const content = CONTENT[await tab.innerText()];
    if (content) await expect(page.getByRole('tabpanel').locator(content).first()).toBeVisible();
    await check(page, `${prefix} ${await tab.innerText()}`);
  }
}

for (const { theme, zoom } of LOOKS) {
  async function dress(app: App) {
    await app.resize(1280, 720);
    await app.electron.evaluate(
      ({ BrowserWindow }, factor) => BrowserWindow.fromId(1)!.webContents.setZoomFactor(factor),
      zoom,
    );
    await app.theme(theme);
    await expect.poll(() => app.page.evaluate(() => innerWidth)).toBe(1280 / zoom);
  }

  test(`the first screens: ${theme}, ${zoom * 100} %`, async ({ launch }) => {
    const app = await launch();
    const { page } = app;
    await dress(app);
    await checkDialog(app, 'Converter details');
    await check(page, 'Welcome');
    await app.button('Runs').click();
    await checkDialog(app, 'Runs');
    await app.button('Set up channels…').click();
    await expect(app.button('Use the simulator')).toBeVisible();
    await check(page, 'No driver');
    await app.button('Use the simulator').click();
    await app.button('Next').click();
    await check(page, 'Channels');
    await app.button('Edit Channel 1').click();
    await checkDialog(app, 'Edit TC-08 Channel');
    await app.button('Edit Cold junction').click();
    await checkDialog(app, 'Edit TC-08 Channel');
  });

  test(`a live run and its dialogs: ${theme}, ${zoom * 100} %`, async ({ launch }) => {
    const alarms = [{ id: 'warm', when: { type: 'high', channel: 'SIM00/001:6', limit: 30 } }];
    const app = await launch({ settings: settingsFor(['1=K:Oven', '4=T:Room', '6=T:Bath'], { alarms }) });
    await dress(app);
    await expect(app.readout('Bath')).toContainText('Warning');
    await app.record();
    await checkPages(app, 'Live');
    for (const [menu, name] of [
      ['Run', 'Schedule'],
      ['Run', 'Calibration and formulas'],
      ['File', 'Export'],
      ['File', 'Automatic export'],
      ['File', 'Preferences'],
      ['View', 'Device info'],
      ['Help', 'Diagnostics'],
    ] as const) {
      await app.menu(menu, `${name}…`);
      await checkDialog(app, name);
    }
    await app.readout('Bath').getByRole('button').click();
    await checkDialog(app, 'Edit channel');
    await app.button(/^Alarms/).click();
    await app.button('Add alarm…').click();
    await app.button('Add program…').click();
    await checkDialog(app, 'New program');
    await checkDialog(app, 'New alarm');
    await checkDialog(app, 'Alarms');

    await moveClocks(app, 600_000);
    await expect(app.page.getByRole('timer')).toContainText(/1\d:\d\d$/);
    await app.button('Stop').click();
    await checkDialog(app, 'Stop the recording?');

    const monitor = await windowOpenedBy(app, () => app.menu('View', 'Monitor window'));
    await monitor.emulateMedia({ colorScheme: theme === 'Dark' ? 'dark' : 'light' });
    await expect(monitor.getByRole('listitem', { name: 'Oven' })).toBeVisible();
    await check(monitor, 'Monitor window');
  });

  test(`a finished run: ${theme}, ${zoom * 100} %`, async ({ launch, home }) => {
    const times = Array.from({ length: 600 }, (_, index) => Date.UTC(2026, 0, 5, 9) + index * 1000);
    const streams = [{ times, channels: { Oven: times.map((_, index) => 20 + index / 4), Room: times.map(() => 21) } }];
    const events = [{ id: 'note', kind: 'note', time: times[300]!, message: 'Door opened' }];
    const app = await launch({
      args: ['first', 'second'].map((name) => makeRecording(join(home, `${name}.tc08`), streams, { events })),
    });
    await dress(app);
    await expect(app.button('second')).toHaveAttribute('aria-current', 'true');
    await app.button('Compare').click();
    await checkDialog(app, 'Compare with an earlier run');
    await app.button(/^Note ·/).click();
    await checkDialog(app, 'Note');
    await checkPages(app, 'Finished');
  });
}
