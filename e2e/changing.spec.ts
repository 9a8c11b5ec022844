// A run is paused, changed while it goes on, and corrected afterwards.
import { basename } from 'node:path';
import { readRecording } from '../src-main/recording/reader';
import { readAll } from '../src-main/testing/recordings';
import { expectAccessible } from './accessible';
import { exportCsv } from './export-csv';
import { expect, killWithChildren, settingsFor, test, type App } from './fixture';

const edit = (app: App, name: string) => app.readout(name).getByRole('button').click();
const scansOf = (path: string) => Object.values(readAll(path).channels)[0]!.times.length;
async function moreScans(path: string) {
  const before = scansOf(path);
  await expect.poll(() => scansOf(path)).toBeGreaterThan(before + 1);
}

test('a mistyped name, a pause, a late probe and a late unit stay one run, with their history', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(['1=K:Ovn'], { intervalMs: 300 }) });
  const { page } = app;
  await page.getByRole('tab', { name: 'Notes' }).click();
  await page.getByLabel('Operator').fill('Kim');
  await page.getByLabel('Title of the next run').fill('Cure A/17');
  const path = await app.record();
  expect(basename(path)).toMatch(/^Simulated Cure A-17 /);
  await moreScans(path);

  await edit(app, 'Ovn');
  await page.keyboard.type('Oven');
  await page.getByLabel('Reason').fill('Typo');
  await page.keyboard.press('Enter');
  await expect(app.readout('Oven')).toContainText('°C');

  await app.button('Pause').click();
  await expect(page.getByRole('banner')).toContainText('Paused');
  await app.button('Resume').click();
  await page.keyboard.press('Space');
  await moreScans(path);

  await app.menu('Simulator', 'Number of units', '2');
  await app.button('Add or change probes').click();
  await expect(page.getByLabel('Use input 1')).toBeDisabled();
  await page.getByLabel('Name of input 3').fill('Ice');
  await expect(page.getByRole('dialog')).toContainText('the unit must restart');
  await page.getByLabel('Use input 4').check();
  await expect(page.getByRole('dialog')).toContainText('need 400 ms for each scan');
  await expectAccessible(page);
  await page.getByLabel('Use input 4').uncheck();
  await app.button('Back').click();
  await page.getByLabel('SIM00/002').check();
  await app.button('Next').click();
  await page.getByLabel('Name of input 6').fill('Bath');
  await app.button('OK').click();
  await expect(app.readout('Bath')).toContainText(/3[67]\.\d\d °C/);
  await moreScans(path);
  await app.button('Stop').click();

  await expect(app.button('Cure A/17')).toHaveAttribute('aria-current', 'true');
  await expect(page.getByLabel('Title of the next run')).toHaveValue('');
  expect(app.recordings()).toEqual([path]);
  expect(readAll(path).info.operator).toBe('Kim');
  expect(readAll(path).events.flatMap(({ kind, data }) => (kind === 'change' ? [] : (data?.cause ?? kind)))).toEqual([
    'pause',
    'restart',
  ]);
  const [header, first, ...rest] = await exportCsv(app);
  const ice = header!.indexOf('Ice (°C)');
  expect([first![ice], Math.round(Math.abs(Number(rest.findLast((row) => row[ice])![ice])))]).toEqual(['', 0]);

  await page.getByRole('tab', { name: 'History' }).click();
  await expect(page.getByRole('row', { name: /Name of Ovn/ })).toContainText(/Ovn\s*Oven\s*Typo/);
  await page.getByLabel('Fingerprint to compare with').fill(readRecording(path, (reader) => reader.fingerprint())!);
  await app.button('Verify the file').click();
  await expect(page.getByText('are those that the given fingerprint was taken from')).toBeVisible();
  await page.getByLabel('Fingerprint to compare with').fill('0'.repeat(64));
  await app.button('Verify the file').click();
  await expect(page.getByRole('alert')).toContainText('FAILED');
  await expectAccessible(page);

  await app.button('Live').click();
  await expect(page.getByLabel('Operator')).toHaveValue('Kim');
});

test('a finished run gets its type corrected and undone, and its calibration reaches new runs', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(['1=K:Oven']) });
  const { page } = app;
  await app.menu('Simulator', 'Hold at 300 °C', 'Oven');
  await expect(app.readout('Oven')).toContainText(/(299|300)\./);
  const path = await app.record();
  await moreScans(path);
  await app.button('Stop').click();
  await expect(app.button(/^Close/)).toBeVisible();
  const apply = async () => {
    await app.button('Apply to recording').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    return readAll(path).channels.Oven!.values[0]!;
  };

  // By NIST's tables, K gives 12.209 − 0.939 mV against 23.5 °C, and with J's 1.200 mV that is type J's 230.5 °C.
  await edit(app, 'Oven');
  await page.getByLabel('Sensor').selectOption('J');
  await expect(page.getByText(/shown as 230\.\d\d °C/)).toBeVisible();
  expect(Math.abs((await apply()) - 230.5)).toBeLessThan(0.5);
  await expect(app.readout('Oven')).toContainText(/230\.\d\d to/);

  await edit(app, 'Oven');
  await page.getByLabel('Sensor').selectOption('K');
  await page.getByLabel('Offset').check();
  await page.getByLabel('Add to every reading').fill('10');
  await page.getByLabel('Use this calibration for new runs too').check();
  expect(await apply()).toBeCloseTo(310, 0);
  await app.button('Live').click();
  await expect(app.readout('Oven')).toContainText(/(309|310)\.\d\d °C/);
});

test('a run that is killed while paused comes back paused, with its readings on show and no gap', async ({
  launch,
}) => {
  const processing = { channels: { Oven: { correction: { type: 'J' } } } };
  const first = await launch({ settings: settingsFor(['1=K:Oven'], { processing }) });
  const path = await first.record();
  await moreScans(path);
  await first.button('Pause').click();
  await expect.poll(() => readAll(path).events.map(({ kind }) => kind)).toEqual(['pause']);
  await killWithChildren(first.electron.process());

  const app = await launch();
  await app.button('Resume recording').click();
  await expect(app.button('Resume')).toBeVisible();
  const { values } = readAll(path).channels.Oven!;
  const extremes = [Math.min(...values), Math.max(...values)].map((value) => value.toFixed(2)).join(' to ');
  await expect(app.readout('Oven')).toContainText(extremes);
  await expect(app.page.getByText('Waiting for the first reading')).toBeHidden();
  await expect(app.page.locator('.status-bar')).not.toContainText('gap');
});
