import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright/test';
import { RecordingWriter } from '../src-main/recording/writer';
import { settingsStreams } from '../src-shared/calculations/plan';
import { batchOf, makeRecording } from '../src-main/testing/recordings';
import { parseSettings } from '../src-shared/settings/schema';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test, type App } from './fixture';
import { painted, pixelsOf, plot, shown, type Ink } from './plot';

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
  await expect(app.page.locator('.run-heading')).toBeVisible();
  await expect(plot(app.page)).toBeVisible();
}

const length = async (page: Page) => shown(page).then(([from, to]) => to - from);

// The first two channels' colours as solid ink, and the first as the faint ink of an earlier run.
const ORANGE = [0xd5, 0x5e, 0x00, 0xf0];
const BLUE = [0x2a, 0x82, 0xc9, 0xf0];
const FAINT_ORANGE = [0xd5, 0x5e, 0x00, 0x8c];
// The light theme's.
const DANGER = [0xb8, 0x23, 0x1b];
const GOOD = [0x14, 0x71, 0x3d];
const FIRST_PAIRS = [0x6f, 0xc3, 0xe8, 0xf0];
const LAST_PAIRS = [0xcf, 0x4a, 0x47, 0xf0];

const count = async (page: Page, ink: Ink) => (await painted(page, ink)).length;

async function compareWithFile(app: App) {
  await app.button('Compare').click();
  await app.button('Another file…').click();
}

test('a long run shows its spike, gap and events, and can be zoomed, panned and pictured', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  await open(app, longRun(home));
  await expect(plot(page)).toHaveAccessibleName('Plot from 2026-05-04 10:00:00 to 2026-05-05 11:00:00');
  expect(await painted(page, { color: BLUE, top: 0.06, bottom: 0.3 })).toContain(0.33);
  expect(await painted(page, { color: BLUE, top: 0.99, bottom: 1 })).toContain(0.67);
  await expect.poll(() => painted(page, { color: BLUE.slice(0, 3), pane: 1, bottom: 0.3 })).toContain(0.33);
  for (const name of [/^Alarm · Ramp.*Too hot/, /^Gap.*1 min: Unplugged/, /^Over-range.*Open probe/, /^Clock step/])
    await expect(app.button(name)).toBeVisible();
  await expectAccessible(page);

  const box = (await plot(page).boundingBox())!;
  const point = (share: number) => page.mouse.move(box.x + share * box.width, box.y + 0.2 * box.height);
  await point(1 / 3);
  await expect(page.getByRole('tooltip')).toContainText('Flat near here: 5.00 to 200.00 °C');
  await point(0.7);
  await page.mouse.down();
  await point(0.9);
  await expect(page.locator('.u-select').first()).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.locator('.u-select').first()).toBeHidden();
  await page.mouse.up();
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

  await expect.poll(() => painted(page, { color: BLUE, top: 0.06, bottom: 0.9 })).toEqual([0.33]);
  await app.button('Axes').click();
  await page.getByLabel('Elapsed time').check();
  await page.getByLabel('Lowest °C').fill('150,5');
  await page.getByLabel('Highest °C').fill('100');
  await expect(page.getByText('The highest value must be above the lowest.')).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel('Highest °C').fill('1000');
  await app.button('OK').click();
  await expect.poll(() => painted(page, { color: BLUE, top: 0.06, bottom: 0.9 })).toEqual([]);
  // 200 °C is 6 % of the way up from 150.5 to 1000.
  expect(await painted(page, { color: BLUE, top: 0.94, bottom: 0.97 })).toEqual([0.33]);

  await app.button(/^Note ·/).click();
  await expect(page.getByRole('dialog')).toContainText('Door <b>opened</b>');
  await app.button('Zoom to it').click();
  await expect(plot(page)).toHaveAccessibleName('Plot from 02:29:30 to 02:30:30');
  await page.reload();
  await expect(plot(page)).toHaveAccessibleName('Plot from 02:29:30 to 02:30:30');

  await app.answerDialogs({ path: join(home, 'picture') });
  await app.button('Save PNG').click();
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
  await compareWithFile(app);
  await expect(page.getByRole('alert').filter({ hasText: 'absent.tc08' })).toBeVisible();
  await app.answerDialogs({ path: earlier });
  await compareWithFile(app);
  await expect(page.getByRole('checkbox', { name: 'Ramp (earlier)' })).toBeChecked();
  // On an axis from −12 to 212 °C, the ramp ends at 110 °C and the earlier one at 180 °C.
  await expect.poll(() => painted(page, { color: FAINT_ORANGE, top: 0.14, bottom: 0.17 })).toContain(0.99);
  expect(await painted(page, { color: ORANGE, top: 0.44, bottom: 0.47 })).toContain(0.99);

  await app.button('Cursors').click();
  const cells = (name: string) => page.getByRole('row', { name: new RegExp(`^${name} °C`) }).getByRole('cell');
  await expect(cells('Ramp')).toHaveText(['50.00', '80.00', '30.00', '0.0600']);
  await expect(cells('Ramp \\(earlier\\)')).toHaveText(['60.00', '120.00', '60.00', '0.120']);
  await expect(cells('Flat')).toHaveText(['200.00', 'no reading', '–', '–']);
  await page.getByLabel('Slope', { exact: true }).selectOption('h');
  await expect(cells('Ramp').last()).toHaveText('3.60');
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'XY' }).click();
  await expect(page.getByText('30,000 pairs of readings')).toBeVisible();
  await expect(page.getByText(/^Last \(ringed\)/)).toHaveText(
    'Last (ringed), at 16:39:59: Ramp 80.00 °C, Flat 5.00 °C',
  );
  // The spike is the first pair, at the top left, and the last pairs are at the bottom right.
  expect(await painted(page, { color: FIRST_PAIRS, bottom: 0.1 })).toEqual([0.05]);
  expect(await painted(page, { color: LAST_PAIRS, top: 0.9 })).toContain(0.9);
  const area = (await page.locator('.u-over').boundingBox())!;
  await page.mouse.move(area.x + 0.06 * area.width, area.y + 0.06 * area.height);
  await expect(page.getByText(/^At /)).toHaveText('At 08:20:00: Ramp 50.00 °C, Flat 200.00 °C');
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'Chart' }).click();
  await page.getByRole('slider', { name: 'Cursor B' }).press('ArrowRight');
  await expect(cells('Flat')).toHaveText(['200.00', '5.00', '−195.00', /^−23\.[23]/]);
  await page.getByRole('checkbox', { name: 'Show Ramp' }).uncheck();
  await expect(page.getByRole('rowheader')).toHaveText([/^Flat/]);
});

test('the live chart follows the present, holds still when zoomed, and starts afresh with a recording', async ({
  launch,
}) => {
  const app = await launch({ settings: settingsFor(['1=K:Oven', '2=X:Load']) });
  const { page } = app;
  const end = async () => (await shown(page))[1];
  await expect.poll(() => length(page)).toBeGreaterThanOrEqual(10_000);
  await expect(page.getByLabel('Show', { exact: true })).toHaveValue('whole');
  await page.getByLabel('Show', { exact: true }).selectOption('Last 5 min');
  await page.getByLabel('Show', { exact: true }).selectOption('Last 1 min');
  await expect.poll(() => length(page)).toBe(60_000);
  const first = await end();
  await expect.poll(end).toBeGreaterThan(first + 2000);
  for (const color of [ORANGE, BLUE]) await expect.poll(() => painted(page, { color })).toContain(0.98);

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
  for (const box of await page.getByRole('checkbox', { name: /^Show / }).all()) await box.uncheck();
  await expect(page.getByText('No channel is shown. Tick one in the channel list.')).toBeVisible();
  await expect.poll(() => painted(page, { color: ORANGE })).toEqual([]);
  await expectAccessible(page);
});

test('the plot is in its place, with nothing left of the last one, at any size and density', async ({
  launch,
  home,
}) => {
  const app = await launch({ settings: settingsFor(['1=K', '2=K']) });
  const { page } = app;
  await open(app, longRun(home));
  const spike = () => painted(page, { color: BLUE, top: 0.06, bottom: 0.3 });
  await app.resize(1700, 1000);
  await expect.poll(async () => (await plot(page).boundingBox())!.width).toBeGreaterThan(1300);
  await expect.poll(spike).toEqual([0.33]);
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.fromId(1)!.webContents.setZoomFactor(2));
  await expect.poll(async () => (await plot(page).boundingBox())!.width).toBeLessThan(850);
  await expect.poll(spike).toContain(0.33);
  expect((await spike()).filter((place) => Math.abs(place - 0.33) > 0.015)).toEqual([]);
  const density = await page
    .locator('.plot canvas')
    .evaluate((canvas: HTMLCanvasElement) => canvas.width / canvas.clientWidth);
  expect(density).toBeCloseTo(2, 1);

  await page.getByRole('checkbox', { name: 'Show Flat' }).uncheck();
  await expect.poll(() => painted(page, { color: BLUE, top: 0, bottom: 1 })).toEqual([]);
  expect(await count(page, { color: ORANGE })).toBeGreaterThan(95);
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
  expect(await painted(page, { color: BLUE, top: 0.06, bottom: 0.3 })).toContain(0.5);
});

test('a live run takes an earlier one under it, and its XY plot grows', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K:Ramp', '2=K:Wall']) });
  const { page } = app;
  await app.record();
  await app.answerDialogs({ path: longRun(home) });
  await compareWithFile(app);
  await expect(plot(page)).toHaveAccessibleName('Plot from 00:00:00 to 1 d 01:00:00');
  await expect(page.getByRole('checkbox', { name: 'Flat (earlier)' })).toBeChecked();
  await expect.poll(() => count(page, { color: FAINT_ORANGE })).toBeGreaterThan(80);

  await page.getByRole('tab', { name: 'XY' }).click();
  const pairs = async () => parseInt(await page.getByText(/pairs? of readings/).innerText());
  const first = await pairs();
  await expect.poll(pairs).toBeGreaterThan(first + 3);
  expect(await count(page, { color: FIRST_PAIRS })).toBeGreaterThan(0);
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

const TEN_MINUTES = Array.from({ length: 601 }, (_, second) => second);

/** Ten minutes, with a scan each second. */
function shortRun(
  path: string,
  channels: Record<string, (second: number) => number>,
  rest: Parameters<typeof makeRecording>[2] = {},
  seconds = TEN_MINUTES,
) {
  const columns = Object.entries(channels).map(([name, valueAt]) => [name, seconds.map(valueAt)]);
  return makeRecording(path, [{ times: seconds.map(at), channels: Object.fromEntries(columns) }], rest);
}

test('a channel goes on a second axis or in its own pane, under one cursor', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  const channels = { Oven: (second: number) => 1000 - second, Room: (second: number) => 20 + second / 100 };
  await open(app, shortRun(join(home, 'run.tc08'), channels));
  const roomAtTop = (pane: number) => painted(page, { color: BLUE, pane, bottom: 0.08 });
  expect(await count(page, { color: BLUE, top: 0.9 })).toBeGreaterThan(95);
  expect(await roomAtTop(0)).toEqual([]);

  await page.getByLabel('Where to draw Room').selectOption('Second axis');
  await expect.poll(() => roomAtTop(0)).toContain(0.99);
  await app.button('Axes').click();
  await page.getByLabel('Lowest second °C').fill('20');
  await page.getByLabel('Highest second °C').fill('23');
  await app.button('OK').click();
  // The second axis itself has the channel's colour too.
  await expect.poll(async () => (await roomAtTop(0)).slice(-2)).toEqual([0.5, 1]);
  expect(await painted(page, { color: ORANGE, bottom: 0.08 })).toContain(0.01);

  await page.getByLabel('Where to draw Room').press('End');
  await page.reload();
  await expect(plot(page).locator('canvas')).toHaveCount(2);
  await expect.poll(() => roomAtTop(1)).toContain(0.99);
  expect(await painted(page, { color: BLUE })).toEqual([]);
  await expectAccessible(page);

  const box = (await plot(page).boundingBox())!;
  await page.mouse.move(box.x + box.width / 2, box.y + box.height - 20);
  await expect(page.getByRole('tooltip')).toContainText(/08:05:00Oven700.00 °CRoom23.00 °C/);
  for (const pane of [0, 1])
    expect(
      Math.abs((await page.locator('.u-cursor-x').nth(pane).boundingBox())!.x - box.x - box.width / 2),
    ).toBeLessThan(2);
  // A drag goes on through the other pane and past the plot's edge.
  await page.mouse.down();
  await page.mouse.move(box.x + box.width + 15, box.y + 20, { steps: 3 });
  await page.mouse.up();
  await expect
    .poll(async () => (await shown(page)).map((time) => Math.round((time - START) / 10_000)))
    .toEqual([30, 60]);
});

test('the ninth channel has the first one’s colour, and a broken line', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  const channels = Object.fromEntries(
    Array.from({ length: 9 }, (_, index) => [`Probe ${index + 1}`, () => 10 * index]),
  );
  await open(app, shortRun(join(home, 'run.tc08'), channels));
  const width = await plot(page).evaluate((area) => area.clientWidth * devicePixelRatio);
  const inked = async (band: Partial<Ink>) =>
    new Set((await pixelsOf(page, { color: ORANGE, ...band })).map(({ x }) => x)).size / width;
  expect(await inked({ top: 0.9 })).toBeGreaterThan(0.98);
  expect(await inked({ bottom: 0.1 })).toBeCloseTo(0.7, 1);
});

test('an alarm’s three steps, a pause, a gap and a change each have their own look', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  const alarm = (second: number, state: string) => ({
    id: state,
    kind: 'alarm',
    time: at(second),
    message: `It is ${state}`,
    data: { state },
  });
  const events = [
    alarm(90, 'active'),
    alarm(150, 'acknowledged'),
    alarm(210, 'cleared'),
    { id: 'c', kind: 'change', time: at(240), message: 'Renamed' },
    { id: 'p', kind: 'pause', time: at(300), end: at(360), message: 'Lunch' },
    { id: 'g', kind: 'gap', time: at(420), end: at(480), message: 'Unplugged' },
  ];
  const seconds = TEN_MINUTES.filter(
    (second) => !events.some(({ time, end = 0 }: any) => at(second) > time && at(second) < end),
  );
  const Oven = (second: number) => ({ 540: -Infinity, 541: Infinity })[second] ?? 20 + second;
  await open(app, shortRun(join(home, 'run.tc08'), { Oven }, { events }, seconds));
  for (const name of [
    /^Alarm · .*active/,
    /^Alarm acknowledged · /,
    /^Alarm cleared · /,
    /^Change · .*Renamed/,
    /^Paused · .*1 min: Lunch/,
  ])
    await expect(app.button(name)).toBeVisible();
  const red = await pixelsOf(page, { color: DANGER });
  const [trip, acknowledgement] = [0.15, 0.25].map((place) => red.filter(({ x }) => Math.abs(x - place) < 0.01).length);
  expect(acknowledgement! / trip!).toBeCloseTo(0.5, 1);
  expect(await painted(page, { color: GOOD })).toEqual([0.35]);
  // Along the bottom, the gap and the two bad readings are marked, and the pause is not.
  const marked = await painted(page, { color: ORANGE, top: 0.99 });
  expect(marked.filter((place) => place < 0.7 || place > 0.8)).toEqual([0.9]);
  expect(marked).toContain(0.75);
  await expectAccessible(page);

  const box = (await plot(page).boundingBox())!;
  for (const [second, text] of [
    [330, 'Paused'],
    [540, 'under-range'],
    [541, 'over-range'],
  ] as const) {
    await page.mouse.move(box.x + (box.width * second) / 600, box.y + 50);
    await expect(page.getByRole('tooltip')).toContainText(text);
  }
});

test('a limit’s label keeps clear of the trace', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  const alarms = [
    { id: 'hot', severity: 'critical', when: { type: 'high', channel: 'SIM00/001:1', unit: '°C', limit: 50 } },
  ];
  const settings = parseSettings(settingsFor(['1=K:Oven'], { intervalMs: 1000, alarms }));
  const path = join(home, 'run.tc08');
  const writer = RecordingWriter.create(path, { settings, streams: settingsStreams(settings), details: {} });
  // For its first half, the oven swings through the limit.
  const oven = TEN_MINUTES.map((second) => (second < 300 && second % 10 < 5 ? 100 : 0));
  writer.write({
    batches: [
      batchOf(
        'SIM00/001',
        TEN_MINUTES.map(at),
        oven,
        TEN_MINUTES.map(() => 20),
      ),
    ],
  });
  writer.finish();
  await open(app, path);
  const label = () => painted(page, { color: DANGER, top: 0.4, bottom: 0.49 });
  await expect.poll(async () => (await label()).length).toBeGreaterThan(8);
  expect((await label())[0]).toBeGreaterThanOrEqual(0.5);
  expect(await painted(page, { color: ORANGE, top: 0.4, bottom: 0.49 })).toContain(0.1);
});

test('a compared run is slid, lined up on a level or a note, and subtracted', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  const note = (second: number, message: string) => ({ id: message, kind: 'note', time: at(second), message });
  const rise = (from: number, start: number) => (second: number) => from + Math.max(0, second - start) / 4;
  const events = [note(20, 'Door shut'), note(160, 'Heater <b>on</b>')];
  const earlier = shortRun(join(home, 'earlier.tc08'), { Oven: rise(10, 160) }, { events });
  const rest = { events: [note(100, 'Heater <b>on</b>')], details: { temperatureUnit: 'F' as const } };
  await open(app, shortRun(join(home, 'run.tc08'), { Oven: rise(20, 100) }, rest));
  await app.answerDialogs({ path: earlier });
  await compareWithFile(app);
  await app.button('Difference').click();
  await app.button('Cursors').click();
  // At 200 s and 400 s, this run is 45 and 95 °C, and the earlier 20 and 70 °C: 25 °C or 45 °F apart.
  const difference = page.getByRole('row', { name: /^Oven − earlier °F/ }).getByRole('cell');
  await expect(difference).toHaveText(['45.00', '45.00', '0.00', '0.00']);
  await expect.poll(() => painted(page, { color: ORANGE, pane: 1, top: 0.9 })).toContain(0.1);
  expect(await painted(page, { color: ORANGE, pane: 1, bottom: 0.1 })).toContain(0.5);

  const slide = page.getByRole('spinbutton', { name: 'Slide the earlier run' });
  await slide.press('ArrowRight');
  await expect(slide).toContainText('+00:00:01');
  await expect(difference.first()).toHaveText('45.45');
  const [grip, box] = [(await slide.boundingBox())!, (await plot(page).boundingBox())!];
  await page.mouse.move(grip.x + 20, grip.y + 10);
  await page.mouse.down();
  await page.mouse.move(grip.x + 20 - box.width / 5, grip.y + 10, { steps: 3 });
  await page.mouse.up();
  await expect(slide).toContainText(/−00:0(1:5[89]|2:00)/);

  await app.button('Line up…').click();
  await page.getByLabel('A level').check();
  await page.getByLabel('Level', { exact: true }).fill('900');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toHaveText('Oven never rises to 900 °F in this run. Try another level.');
  await expectAccessible(page);
  // 50 °C comes at 220 s in this run, and at 320 s in the earlier.
  await page.getByLabel('Level', { exact: true }).fill('122');
  await page.keyboard.press('Enter');
  await expect(slide).toContainText('−00:01:40');
  await expect(difference).toHaveText(['0.00', '0.00', '0.00', '0.00']);

  await app.button('Line up…').click();
  await expect(page.getByLabel('Note in the earlier run').locator(':checked')).toHaveText(
    '00:02:40 · Heater <b>on</b>',
  );
  await expectAccessible(page);
  await app.button('Line up').click();
  await expect(slide).toContainText('−00:01:00');
  await expect(difference).toHaveText(['18.00', '18.00', '0.00', '0.00']);

  await app.button('Line up…').click();
  await page.getByLabel('A time').check();
  await page.getByLabel('Slide the earlier run by').fill('30,5');
  await page.keyboard.press('Enter');
  await expect(slide).toContainText('+00:00:30.500');
  await app.button('Stop comparing').click();
  await expect(plot(page).locator('canvas')).toHaveCount(1);
});
