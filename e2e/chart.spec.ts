import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright/test';
import { makeRecording } from '../src-main/testing/recordings';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test, type App } from './fixture';

const START = Date.parse('2026-05-04T08:00:00Z');
const at = (second: number) => START + second * 1000;
const SECONDS = 90_000;
const SPIKE = 30_000;
const MISSING = 60_000;

/** `Ramp` rises by 0.001 °C a second. `Flat` stays at 5 °C but for one spike and one missing reading. */
function longRun(home: string) {
  const seconds = Array.from({ length: SECONDS + 1 }, (_, second) => second);
  const Flat = seconds.map((second) => (second === SPIKE ? 200 : second === MISSING ? NaN : 5));
  const events = [
    { id: 'n', kind: 'note', time: at(9000), message: 'Door <b>opened</b>' },
    { id: 'a', kind: 'alarm', time: at(20_000), message: 'Too hot', channel: 'Ramp' },
    { id: 'g', kind: 'gap', time: at(40_000), end: at(40_060), message: 'Unplugged' },
    { id: 'o', kind: 'over-range', time: at(70_000), end: at(70_005), message: 'Open probe' },
    { id: 'c', kind: 'clock-step', time: at(80_000), message: 'The clock was set' },
  ];
  return makeRecording(
    join(home, 'long.tc08'),
    [{ times: seconds.map(at), channels: { Ramp: seconds.map((second) => 20 + second / 1000), Flat } }],
    { details: { timeZone: 'Europe/Berlin' }, events },
  );
}

async function open(app: App, path: string) {
  await app.answerDialogs({ path });
  await app.menu('File', 'Open…');
  await expect(app.page.locator('.monitor')).toHaveCount(0);
  await expect(plot(app.page)).toBeVisible();
}

const plot = (page: Page) => page.getByRole('application', { name: /^Plot from/ });

const shown = (page: Page) => plot(page).evaluate(({ dataset }) => [Number(dataset.from), Number(dataset.to)] as const);

const length = async (page: Page) => shown(page).then(([from, to]) => to - from);

/** Where across the plot, from 0 to 1, a colour is painted within a band of its height. */
function painted(page: Page, color: number[], top: number, bottom: number) {
  return plot(page).evaluate(
    (area: HTMLElement, band) => {
      const context = area.parentElement!.querySelector('canvas')!.getContext('2d')!;
      const [left, above, width, height] = [area.offsetLeft, area.offsetTop, area.offsetWidth, area.offsetHeight].map(
        (length) => Math.round(length * devicePixelRatio),
      ) as [number, number, number, number];
      const { data } = context.getImageData(left, above + band.top * height, width, (band.bottom - band.top) * height);
      const places = [];
      for (let pixel = 0; pixel < data.length; pixel += 4)
        if (band.color.every((part, index) => Math.abs(data[pixel + index]! - part) < 20))
          places.push(Number((((pixel / 4) % width) / width).toFixed(2)));
      return [...new Set(places)];
    },
    { color, top, bottom },
  );
}

const BLUE = [0x2a, 0x82, 0xc9, 0xf0];

test('a long run shows its spike, gap and events, and can be zoomed, panned and pictured', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  await open(app, longRun(home));
  await expect(plot(page)).toHaveAccessibleName('Plot from 2026-05-04 10:00:00 to 2026-05-05 11:00:00');
  expect(await painted(page, BLUE, 0.06, 0.3)).toContain(0.33);
  expect(await painted(page, BLUE, 0.99, 1)).toContain(0.67);
  for (const name of [/^Alarm · Ramp.*Too hot/, /^Gap.*1 min: Unplugged/, /^Over-range.*Open probe/, /^Clock step/])
    await expect(app.button(name)).toBeVisible();
  await expectAccessible(page);

  const box = (await plot(page).boundingBox())!;
  const point = (share: number) => page.mouse.move(box.x + share * box.width, box.y + 0.2 * box.height);
  await point(1 / 3);
  await expect(page.getByRole('tooltip')).toContainText('Flat near here: 5.00 to 200.00 °C');
  await point(0.25);
  await page.mouse.down();
  await point(0.5);
  await page.mouse.up();
  await expect
    .poll(async () => (await shown(page)).map((time) => Math.round((time - START) / 500_000)))
    .toEqual([45, 90]);
  const dragged = await shown(page);
  await page.keyboard.press('PageDown');
  await expect.poll(async () => (await shown(page))[0]).toBe(dragged[1]);
  await page.mouse.wheel(0, -300);
  await expect.poll(() => length(page)).toBeCloseTo((dragged[1] - dragged[0]) / 2, -1);
  await page.getByRole('img', { name: /^Overview/ }).click({ position: { x: 10, y: 10 } });
  await expect.poll(async () => (await shown(page))[0]).toBe(START);
  await plot(page).press('Home');
  await expect.poll(() => shown(page)).toEqual([START, at(SECONDS)]);

  await app.button('Axes…').click();
  await page.getByLabel('Elapsed time').check();
  await page.getByLabel('Lowest °C').fill('150,5');
  await page.getByLabel('Highest °C').fill('100');
  await expect(page.getByText('The highest value must be above the lowest.')).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel('Highest °C').fill('1000');
  await app.button('OK').click();
  await expect.poll(() => painted(page, BLUE, 0.06, 0.9)).toEqual([]);

  await app.button(/^Note/).click();
  await expect(page.getByRole('dialog')).toContainText('Door <b>opened</b>');
  await app.button('Zoom to it').click();
  await expect(plot(page)).toHaveAccessibleName('Plot from 02:29:30 to 02:30:30');
  await page.reload();
  await expect(plot(page)).toHaveAccessibleName('Plot from 02:29:30 to 02:30:30');

  await app.answerDialogs({ path: join(home, 'picture') });
  await app.button('Save PNG…').click();
  await expect(page.getByText('Saved the chart as picture.png.')).toBeVisible();
  const png = readFileSync(join(home, 'picture.png'));
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(16)).toBeGreaterThan(box.width);
  await app.button('Copy').click();
  await expect.poll(() => app.electron.evaluate(({ clipboard }: any) => clipboard.has('image/png'))).toBe(true);
});

test('cursors give stored readings of both runs, and the XY plot follows them', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  const seconds = Array.from({ length: 901 }, (_, step) => step * 100);
  const earlier = makeRecording(join(home, 'earlier.tc08'), [
    {
      intervalMs: 100_000,
      times: seconds.map((second) => at(second - 1e6)),
      channels: { Ramp: seconds.map((second) => second / 500) },
    },
  ]);
  await open(app, longRun(home));
  await app.answerDialogs({ path: join(home, 'absent.tc08') });
  await app.button('Compare…').click();
  await expect(page.getByRole('alert').filter({ hasText: 'absent.tc08' })).toBeVisible();
  await app.answerDialogs({ path: earlier });
  await app.button('Compare…').click();
  await expect(page.getByRole('checkbox', { name: 'Ramp (earlier)' })).toBeChecked();

  await app.button('Cursors').click();
  const cells = (name: string) => page.getByRole('row', { name: new RegExp(`^${name} °C`) }).getByRole('cell');
  await expect(cells('Ramp')).toHaveText(['50.00', '80.00', '30.00', '0.0600']);
  await expect(cells('Ramp \\(earlier\\)')).toHaveText(['60.00', '120.00', '60.00', '0.120']);
  await expect(cells('Flat')).toHaveText(['200.00', 'no reading', '–', '–']);
  await page.getByLabel('Slope', { exact: true }).selectOption('h');
  await expect(cells('Ramp').last()).toHaveText('3.60');
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'XY plot' }).click();
  await expect(page.getByText('30,000 pairs of readings')).toBeVisible();
  await expect(page.getByText(/^Last \(ringed\)/)).toHaveText(
    'Last (ringed), at 16:39:59: Ramp 80.00 °C, Flat 5.00 °C',
  );
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'Chart' }).click();
  await page.getByRole('slider', { name: 'Cursor B' }).press('ArrowRight');
  await expect(cells('Flat')).toHaveText(['200.00', '5.00', '−195.00', /^−23\.3/]);
  await page.getByRole('checkbox', { name: 'Ramp', exact: true }).uncheck();
  await expect(page.getByRole('rowheader')).toHaveText([/^Flat/]);
});

test('the live chart follows the present, holds still when zoomed, and starts afresh with a recording', async ({
  launch,
}) => {
  const app = await launch({ settings: settingsFor(['1=K:Oven', '2=X:Load']) });
  const { page } = app;
  const end = async () => (await shown(page))[1];
  await expect.poll(() => length(page)).toBeGreaterThanOrEqual(10_000);
  await page.getByLabel('Show', { exact: true }).selectOption('Last 5 min');
  await page.getByLabel('Show', { exact: true }).selectOption('Last 1 min');
  await expect.poll(() => length(page)).toBe(60_000);
  const first = await end();
  await expect.poll(end).toBeGreaterThan(first + 2000);

  const box = (await plot(page).boundingBox())!;
  async function zoomOnTheEnd() {
    await page.mouse.move(box.x + box.width - 20, box.y + 50);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width - 5, box.y + 50);
    await page.mouse.up();
    await expect.poll(() => length(page)).toBeLessThan(3000);
  }
  await zoomOnTheEnd();
  const held = await shown(page);
  const reading = await app.readout('Load').innerText();
  await expect.poll(() => app.readout('Load').innerText()).not.toBe(reading);
  expect(await shown(page)).toEqual(held);
  await app.button('Back to live').click();
  await expect.poll(end).toBeGreaterThan(held[1]);

  await zoomOnTheEnd();
  await app.record();
  await expect.poll(() => length(page)).toBe(60_000);
  await app.button('None').click();
  await expect(page.getByText('No channel is shown. Tick one below.')).toBeVisible();
  await expectAccessible(page);
});

test('the plot is in its place, with nothing left of the last one, at any size and density', async ({
  launch,
  home,
}) => {
  const app = await launch({ settings: settingsFor(['1=K', '2=K']) });
  const { page } = app;
  await open(app, longRun(home));
  const spike = () => painted(page, BLUE, 0.06, 0.3);
  await app.resize(1700, 1000);
  await expect.poll(async () => (await plot(page).boundingBox())!.width).toBeGreaterThan(1500);
  await expect.poll(spike).toEqual([0.33]);
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.fromId(1)!.webContents.setZoomFactor(2));
  await expect.poll(async () => (await plot(page).boundingBox())!.width).toBeLessThan(850);
  await expect.poll(spike).toContain(0.33);
  expect((await spike()).filter((place) => Math.abs(place - 0.33) > 0.015)).toEqual([]);
  const density = await page
    .locator('.plot canvas')
    .evaluate((canvas: HTMLCanvasElement) => canvas.width / canvas.clientWidth);
  expect(density).toBeCloseTo(2, 1);

  await page.getByRole('checkbox', { name: 'Flat' }).uncheck();
  await expect.poll(() => painted(page, BLUE, 0, 1)).toEqual([]);
});

test('a time in the statistics leads to its place on the chart', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  await open(app, longRun(home));
  await page.getByRole('tab', { name: 'Statistics' }).click();
  // At the spike, Flat is 200 °C and Ramp 50 °C.
  const card = page.locator('.highlights > div').filter({ hasText: 'Greatest spread' });
  await expect(card).toContainText('150.00 °CFlat − Ramp2026-05-04 18:20:00');
  await card.getByRole('button').click();
  await expect.poll(() => shown(page)).toEqual([at(SPIKE - 300), at(SPIKE + 300)]);
  expect(await painted(page, BLUE, 0.06, 0.3)).toContain(0.5);
});

test('a live run takes an earlier one under it, and its XY plot grows', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K:Ramp', '2=K:Wall']) });
  const { page } = app;
  await app.record();
  await app.answerDialogs({ path: longRun(home) });
  await app.button('Compare…').click();
  await expect(plot(page)).toHaveAccessibleName('Plot from 00:00:00 to 1 d 01:00:00');
  await expect(page.getByRole('checkbox', { name: 'Flat (earlier)' })).toBeChecked();

  await page.getByRole('tab', { name: 'XY plot' }).click();
  const pairs = async () => parseInt(await page.getByText(/pairs? of readings/).innerText());
  const first = await pairs();
  await expect.poll(pairs).toBeGreaterThan(first + 3);
});

test('a run whose summaries are damaged opens, says so, and still has its table', async ({ launch, home }) => {
  const path = longRun(home);
  execFileSync('sqlite3', [path, 'UPDATE summaries SET checksum = checksum + 1']);
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  await app.answerDialogs({ path });
  await app.menu('File', 'Open…');
  await expect(page.locator('.plot-message')).toContainText('long.tc08 is damaged');
  await expect(app.button('Recover what is readable')).toBeVisible();
  await page.getByRole('tab', { name: 'Table' }).click();
  await expect(page.getByRole('grid').getByRole('row').nth(1)).toContainText('20.005.00');
});
