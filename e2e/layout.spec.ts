// The chart gets the room, and trouble stays in sight.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright/test';
import { readAll } from '../src-main/testing/recordings';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test, type App } from './fixture';
import { windowOpenedBy } from './windows';

const EIGHT = Array.from({ length: 8 }, (_, index) => `${index + 1}=K`);
const sizeOf = (text: Locator) => text.evaluate((element) => parseFloat(getComputedStyle(element).fontSize));

/** Of the area in which traces are drawn, without its axes. */
async function plotShare({ page }: App) {
  const box = await page.locator('.pane .u-over').boundingBox();
  return (box!.width * box!.height) / (1280 * 720);
}

test('the plot has half of a small window', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(EIGHT) });
  await app.resize(1280, 720);
  await app.record();
  await expect(app.readout('Channel 8')).toBeInViewport({ ratio: 1 });
  await expect.poll(() => plotShare(app)).toBeGreaterThanOrEqual(0.5);

  const before = await plotShare(app);
  await app.page.getByRole('separator', { name: 'Width of the channel list' }).press('ArrowRight');
  await expect.poll(() => plotShare(app)).toBeLessThan(before);
  await app.button('Hide the channel list').click();
  await expect.poll(() => plotShare(app)).toBeGreaterThan(0.6);
});

test('with three units, an alarm and a lost unit the plot keeps its room, and the trouble lasts', async ({
  launch,
}) => {
  const serials = ['SIM00/001', 'SIM00/002', 'SIM00/003'];
  const alarms = [{ id: 'hot', when: { type: 'high', channel: 'SIM00/003:8', limit: 250 } }];
  const settings = { ...settingsFor(EIGHT, { serials, alarms }), converter: 'simulated' };
  const app = await launch({ settings });
  const { page } = app;
  await app.resize(1280, 720);
  await app.electron.evaluate(({ Notification, shell }) => {
    const told: string[] = ((globalThis as any).told = []);
    shell.beep = () => void told.push('beep');
    Notification.prototype.show = function () {
      told.push(this.title);
    };
  });
  await expect(page.getByRole('contentinfo')).toContainText('3 units connected');
  await app.record();
  await expect.poll(() => plotShare(app)).toBeGreaterThan(0.4);
  const calm = await page.locator('.plot').boundingBox();

  await app.menu('Simulator', 'Unit for faults', 'SIM00/003');
  await app.menu('Simulator', 'Hold at 300 °C', 'Channel 8');
  await app.menu('Simulator', 'Unit for faults', 'SIM00/002');
  await app.menu('Simulator', 'Unplug');
  const alarmed = app.readout('SIM00/003 Channel 8');
  await expect(alarmed).toContainText('Warning, active');
  await expect(page.getByRole('region', { name: 'Messages' })).toContainText('SIM00/002 is disconnected');
  await expect(alarmed).toBeInViewport({ ratio: 0.9 });
  expect(await page.locator('.plot').boundingBox()).toEqual(calm);
  expect(await plotShare(app)).toBeGreaterThanOrEqual(0.4);
  const others = page.locator('.readout:not(.alarm) .readout-value');
  for (const other of [others.first(), others.last()])
    expect(await sizeOf(alarmed.locator('.readout-value'))).toBeGreaterThan(await sizeOf(other));
  expect(await app.electron.evaluate(() => (globalThis as any).told)).toEqual(
    expect.arrayContaining(['A unit has been lost', 'beep']),
  );
  await expectAccessible(page);
  await app.button('Put away').click();
  await expect(page.getByRole('region', { name: 'Messages' })).toBeHidden();

  const monitor = await windowOpenedBy(app, () => app.button('Monitor window').click());
  await expect(monitor.getByRole('timer')).toContainText('00:00:');
  await expect(monitor.getByRole('alert')).toContainText('SIM00/002 is disconnected');
  await monitor.getByRole('button', { name: 'Acknowledge' }).click();
  await expect(alarmed).toContainText('acknowledged');

  await app.menu('Simulator', 'Clear all faults');
  await expect(page.getByRole('contentinfo')).toContainText('3 units connected');
  await app.quit();
  const again = await launch();
  await expect(again.page.getByRole('contentinfo')).toContainText(/1 gap, \d+ s · 1 alarm/);
  await again.button(/^1 gap/).click();
  await expect(again.page.getByRole('row', { name: /Gap.*SIM00\/002/ })).toBeVisible();
  await expect(again.page.getByRole('row', { name: /Alarm.*above 250/ }).first()).toBeVisible();
  await expect(again.button(/^1 gap/)).toBeHidden();
});

test('three named channels go from first start to CSV in 14 clicks or fewer', async ({ launch, home }) => {
  const app = await launch();
  const { page } = app;
  await page.evaluate(() => {
    document.body.dataset.clicks = '0';
    addEventListener(
      'mousedown',
      () => (document.body.dataset.clicks = String(Number(document.body.dataset.clicks) + 1)),
      true,
    );
  });
  await app.button('Use the simulator').click();
  await app.button('Next').click();
  // The simulator's third probe is in an ice bath, and shows it before it is ticked.
  await expect(page.getByRole('row', { name: /Use input 3/ })).toContainText(/0\.\d °C/);
  for (const [index, name] of ['Oven', 'Load', 'Ice bath'].entries()) {
    await page.getByLabel(`Use input ${index + 1}`).click();
    await page.keyboard.type(name);
  }
  await app.button('OK').click();
  const path = await app.record();
  await expect.poll(() => readAll(path).channels.Oven!.times.length).toBeGreaterThan(0);
  await app.button('Stop').click();
  await app.answerDialogs({ path: join(home, 'run.csv') });
  await app.button('CSV').click();
  await expect(page.getByText('to run.csv')).toBeVisible();
  expect(readFileSync(join(home, 'run.csv'), 'utf8')).toContain('Oven (°C),Load (°C),Ice bath (°C)');
  const saveInTheSystemDialog = 1;
  expect(Number(await page.locator('body').getAttribute('data-clicks')) + saveInTheSystemDialog).toBeLessThanOrEqual(
    14,
  );
});

test('Preferences has the unit, the folder, the theme and resuming', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['3=K:Ice']) });
  const { page } = app;
  await app.button('Preferences').click();
  await page.getByRole('radio', { name: '°F' }).click();
  await page.getByLabel('Dark').check();
  await page.getByLabel('Resume the run by itself').check();
  await app.answerDialogs({ path: join(home, 'elsewhere') });
  await app.button('Change folder…').click();
  await expect(page.getByRole('dialog')).toContainText('elsewhere');
  await app.button('Close').click();
  await expect(app.readout('Ice')).toContainText(/3[12]\.\d\d °F/);
  await app.quit();
  expect(JSON.parse(readFileSync(join(home, 'profile', 'preferences.json'), 'utf8'))).toMatchObject({
    theme: 'dark',
    resumeAutomatically: true,
    folder: join(home, 'elsewhere'),
  });
});

test('messages that pile up while nobody is there hide no reading', async ({ launch }) => {
  const alarms = [1, 2, 3].map((limit) => ({ id: `a${limit}`, when: { type: 'high', channel: 'SIM00/001:1', limit } }));
  const app = await launch({ settings: settingsFor(['1=K:Oven'], { alarms }) });
  const { page } = app;
  await expect(page.getByRole('list', { name: 'Tripped alarms' }).getByRole('listitem')).toHaveCount(3);
  const covered = async () => {
    const [area, list] = await Promise.all(
      ['.u-over', '.message-list'].map((each) => page.locator(each).first().boundingBox()),
    );
    return area!.y + area!.height > list!.y;
  };
  await page.clock.install();
  await page.mouse.move(5, 5);
  expect(await covered()).toBe(true);
  await expect.poll(() => page.clock.fastForward(21_000).then(covered)).toBe(false);
});
