import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HOUR, MINUTE } from '../src-shared/time/duration';
import { makeRecording, readAll } from '../src-main/testing/recordings';
import { StandIn } from '../src-main/testing/stand-in';
import { expectAccessible } from './accessible';
import { exportCsv } from './export-csv';
import { expect, settingsFor, test, type App } from './fixture';

const hotterThan = (limit: number) => [{ id: 'hot', when: { type: 'high', channel: 'SIM00/001:1', limit } }];

async function open(app: App, path: string) {
  await app.answerDialogs({ path });
  await app.menu('File', 'Open…');
}

test('an oven run fits a small screen, and greyed-out buttons say why', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(['1=K:Oven', '2=K:Load', '4=K:Room'], { alarms: hotterThan(10) }) });
  const { page } = app;
  await app.resize(1280, 720);
  const expectReason = async (button: string | RegExp, reason: string) => {
    await expect(app.button(button)).toBeDisabled();
    await app.button(button).focus();
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toContainText(reason);
    await expectAccessible(page);
    await app.button('OK').click();
  };
  await expectReason('Export', 'Press Record first');
  await expectReason('Note', 'Press Record first');
  const path = await app.record();

  await expect.poll(() => readAll(path).channels.Oven!.times.length).toBeGreaterThan(0);
  await exportCsv(app);
  await expect(app.readout('Oven')).toContainText('Warning, active');
  const readouts = page.getByRole('group', { name: 'Readouts' });
  await expect.poll(() => readouts.evaluate((list) => list.scrollHeight - list.clientHeight)).toBe(0);
  await app.resize(640, 400);
  await expect.poll(() => page.evaluate(() => innerWidth)).toBeLessThan(700);
  expect((await app.readout('Oven').locator('.readout-value').boundingBox())!.height).toBeGreaterThan(20);
  expect(await page.locator('.app').evaluate((all) => all.scrollWidth - all.clientWidth)).toBe(0);
  await app.button('Stop').click();
  await expect(page.getByText('to run.csv')).toBeHidden();
});

test('what was set up on the simulator goes on working on a real unit', async ({ launch, home }) => {
  const app = await launch({
    env: new StandIn(home, ['AB123/001']).env,
    settings: settingsFor(['1=K:Oven'], {
      alarms: hotterThan(99),
      processing: {
        channels: { Oven: { calibration: { kind: 'offset', offset: -500 } } },
        formulas: [{ name: 'Rise', expression: '[Oven] - [Cold junction]' }],
      },
      runs: { stop: { condition: { expression: '[SIM00/001:1] > 900' } } },
    }),
  });
  const { page } = app;
  await app.button('Add or change probes').click();
  await app.button('Back').click();
  await page.getByLabel('Converter', { exact: true }).selectOption('usb');
  await expect(page.getByRole('dialog')).toContainText('AB123/001 takes over the channels');
  await app.button('Next').click();
  await app.button('OK').click();

  // The stand-in's first input starts at 100 °C, and its cold junction at 20 °C.
  await expect(app.readout('Oven')).toContainText(/Oven\s*1\d\d\.\d\d °C.*Warning, active/);
  await expect(app.readout('Rise')).toContainText(/Rise\s*(8|9|1\d)\d\.\d\d °C/);
  await expect(page.getByRole('contentinfo')).toContainText('stops when [Oven] > 900');
  await expect(page.getByRole('region', { name: 'Messages' })).toContainText(/calibration.*is left out/);
});

test('a weekend in a freezer tells how warm, for how long, and what was not measured', async ({ launch, home }) => {
  const start = Date.UTC(2026, 0, 9, 16);
  const at = (hours: number) => start + hours * HOUR;
  const times = Array.from({ length: 63 * 12 + 1 }, (_, scan) => start + scan * 5 * MINUTE).filter(
    (time) => time <= at(20) || time >= at(22),
  );
  const shelf = times.map((time) => (time >= at(30) && time < at(33) ? -6.5 : -20));
  const gap = { id: 'gap', kind: 'gap', stream: 'unit0', time: at(20), end: at(22), message: 'Unplugged.' };
  const stream = { intervalMs: 5 * MINUTE, times, channels: { Shelf: shelf } };
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  await app.resize(1280, 720);
  for (const name of [
    'An earlier run with a long name',
    'Another earlier run with a long name',
    'A third',
    'Freezer',
  ]) {
    await open(app, makeRecording(join(home, `${name}.tc08`), [stream], { events: [gap] }));
    await expect(app.button(name)).toHaveAttribute('aria-current', 'true');
  }
  expect(await app.button('Freezer').evaluate((tab) => tab.scrollWidth - tab.clientWidth)).toBe(0);

  await page.getByRole('tab', { name: 'Statistics' }).click();
  await page.getByLabel('High limit').fill('-15');
  await expect(page.getByRole('row', { name: /Shelf/ })).toContainText(/03:00:00.*−6\.50/);
  await expect(page.getByText('These figures leave out 1 gap of 2 h.')).toBeVisible();
  await expectAccessible(page);
  await app.button('List the gaps').click();
  await expect(page.getByRole('row', { name: /Unplugged/ })).toBeVisible();
});

test('an imported table with no date is recalculated and exported without gaining one', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  const table = join(home, 'old.csv');
  writeFileSync(table, ',Bath Ave. (C)\n00:00:00,20.5\n00:00:01,21.5\n00:00:02,22.5\n');
  await open(app, table);
  await expect(app.page.getByText('No date')).toBeVisible();
  await app.button('Calibration and formulas').click();
  await app.page.getByLabel('Offset').check();
  await app.page.getByLabel('Add to every reading').fill('1,25');
  await app.button('Apply to recording').click();
  await expect(app.page.getByRole('dialog')).toBeHidden();
  expect((await exportCsv(app)).slice(1)).toEqual([
    ['', '0.000', '21.750'],
    ['', '1.000', '22.750'],
    ['', '2.000', '23.750'],
  ]);
});

test('a weekend of one repeating alarm leaves the chart readable, and hides neither gap', async ({ launch, home }) => {
  const start = Date.UTC(2026, 0, 9, 16);
  const times = Array.from({ length: 60 * 60 }, (_, row) => start + row * MINUTE);
  const gaps = [
    { time: start + 8 * HOUR, end: start + 8.5 * HOUR, message: 'Unplugged.', data: { cause: 'disconnected' } },
    { time: start + 30 * HOUR, end: start + 32 * HOUR, message: 'Power cut.', data: { cause: 'interrupted' } },
  ].map((gap) => ({ ...gap, id: gap.message, kind: 'gap' as const }));
  const alarms = Array.from({ length: 400 }, (_, index) => ({
    id: `alarm ${index}`,
    kind: 'alarm' as const,
    time: start + index * 9 * MINUTE,
    message: 'Too warm',
    data: { alarm: 'warm', name: 'Too warm', state: index % 2 ? 'cleared' : 'active' },
  }));
  const kept = times.filter((time) => !gaps.some((gap) => time > gap.time && time < gap.end));
  const path = makeRecording(
    join(home, 'freezer.tc08'),
    [{ times: kept, intervalMs: MINUTE, channels: { Freezer: kept.map(() => -20), Room: kept.map(() => 22) } }],
    { events: [...gaps, ...alarms] },
  );
  const { page } = await launch({ settings: settingsFor(['1=K']), args: [path] });
  await expect(page.locator('.mark-button').nth(10)).toBeAttached();
  // Between the two traces, a row of the plot has ink only where a grid line or a gap crosses it.
  const inked = await page
    .locator('.u-over')
    .first()
    .evaluate((area: HTMLElement) => {
      const context = area.parentElement!.querySelector('canvas')!.getContext('2d')!;
      const rows = [0.41, 0.47].map(
        (share) =>
          context.getImageData(area.offsetLeft, area.offsetTop + share * area.offsetHeight, area.offsetWidth, 1).data,
      );
      return Math.min(
        ...rows.map((data) => data.filter((alpha, at) => at % 4 === 3 && alpha > 0).length / area.offsetWidth),
      );
    });
  expect([inked > 0.03, inked < 0.1]).toEqual([true, true]);

  await page.getByRole('tab', { name: 'Events' }).click();
  await expect(page.getByRole('region', { name: 'In short' }).locator('tbody tr')).toHaveText([
    /^GapOnce, 30 min2026-01-10 00:00:00Unplugged/,
    /^GapOnce, 2 h.*Power cut/,
    /^Alarm200 times, 1 d 6 h.*Too warm/,
  ]);
  await expectAccessible(page);
});

test("last week's run is found by its title, and another logger's CSV is laid under it", async ({ launch, home }) => {
  const times = Array.from({ length: 60 }, (_, row) => Date.UTC(2026, 0, 5, 8) + row * MINUTE);
  const recorded = (file: string, title: string, celsius: number) => {
    const streams = [{ times, intervalMs: MINUTE, channels: { Freezer: times.map(() => celsius) } }];
    makeRecording(join(home, 'recordings', file), streams, { details: { title } });
  };
  mkdirSync(join(home, 'recordings'));
  recorded('a.tc08', 'Freezer alpha', -20);
  recorded('b.tc08', 'Freezer bravo', -23);
  const csv = join(home, 'other logger.csv');
  const rows = times.map((_, row) => `29.12.2025;08:${String(row).padStart(2, '0')}:00;-21,5`);
  writeFileSync(csv, ['Datum;Zeit;Probe 1 [°C]', ...rows].join('\r\n'));
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  const choose = async (button: string, words: string) => {
    await app.button(button).click();
    await page.getByLabel('Search runs').pressSequentially(words);
    await expect(page.getByRole('dialog').getByRole('status')).toHaveText(/^1 of \d runs$/);
    await page.keyboard.press('Enter');
  };
  await choose('Runs', 'alpha');
  await app.answerDialogs({ path: csv });
  await app.button('Compare').click();
  await app.button('Another file…').click();
  await app.button('Import').click();
  await app.button('Cursors').click();
  const atA = (name: RegExp) => page.getByRole('row', { name }).getByRole('cell').first();
  const earlier = atA(/\(earlier\)/);
  await expect(earlier).toHaveText(/21\.50$/);
  await app.button('Difference').click();
  await expect(page.getByText('A difference needs a channel of each run.')).toBeVisible();
  await page.getByLabel('Partner of Probe 1').selectOption({ label: 'with Freezer' });
  await expect(atA(/^Freezer − earlier/)).toHaveText('1.50');
  await expectAccessible(page);
  await choose('Compare', 'bravo');
  await expect(earlier).toHaveText(/23\.00$/);
  await expect(app.button(/^Close (?!recording)/)).toHaveCount(1);
});
