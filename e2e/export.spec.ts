import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeRecording } from '../src-main/testing/recordings';
import { expectAccessible } from './accessible';
import { exportCsv, readCsv } from './export-csv';
import { expect, settingsFor, test, type App } from './fixture';

const START = Date.UTC(2026, 0, 5, 8);

const NO_PDF_READER = Boolean(spawnSync('pdftotext', ['-v']).error);

const textOf = (pdf: string) => execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' });

async function openRun(app: App, times = Array.from({ length: 120 }, (_, second) => START + second * 1000)) {
  const path = makeRecording(
    join(app.home, 'oven.tc08'),
    [{ times, channels: { Oven: times.map((_, second) => second), '<b>Room</b>': times.map(() => -20) } }],
    {
      details: { title: 'Mapping <i>7</i>', operator: 'A. Müller', timeZone: 'Europe/Berlin' },
      events: [
        { id: 'a', kind: 'alarm', time: START + 9000, message: 'Oven is too hot' },
        { id: 'n', kind: 'note', time: START + 5000, message: '<img src=x> Door opened' },
      ],
    },
  );
  await app.answerDialogs({ path });
  await app.menu('File', 'Open…');
  await expect(app.button('Export')).toBeEnabled();
}

test('the dialog previews the file that it then writes, as a German Excel expects it', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(['1=K']), env: { LC_ALL: 'de_DE.UTF-8' } });
  const { page } = app;
  await openRun(app);
  await app.menu('File', 'Export…');
  const preview = page.getByRole('region', { name: 'Preview' });
  const dialog = page.getByRole('dialog');
  if (process.platform !== 'linux') await dialog.getByLabel('Separator').selectOption('semicolon');
  if (process.platform !== 'linux') await dialog.getByLabel('Decimal mark').selectOption('comma');
  await expect(preview).toContainText('2026-01-05T09:00:01.000+01:00;1,000;1,000;-20,000');
  if (process.platform === 'linux') {
    await app.button('Match this computer’s Excel').click();
    await expect(preview).toContainText('2026-01-05 09:00:01,000;1,000;1,000;-20,000');
    await expect(dialog).toContainText('As this computer’s Excel expects.');
  }

  await dialog.getByLabel('All channels').uncheck();
  await expect(preview).toContainText('Tick at least one channel');
  await expect(app.button('Save as…')).toBeDisabled();
  await dialog.getByLabel('Oven').check();
  await dialog.getByLabel('Rows').selectOption({ label: 'At an interval' });
  await dialog.getByLabel('Max').check();
  await dialog.getByLabel('Time', { exact: true }).selectOption('elapsed');
  const expected = 'Elapsed (s);Oven mean (°C);Oven max (°C)\r\n0,000;29,500;59,000\r\n60,000;89,500;119,000\r\n';
  await expect(preview.locator('pre')).toHaveText(expected);
  await expectAccessible(page);

  await app.answerDialogs({ path: join(app.home, 'minutes') });
  await app.button('Save as…').click();
  await expect(page.getByText('Exported 2 rows to minutes.csv')).toBeVisible();
  expect(readFileSync(join(app.home, 'minutes.csv'), 'utf8')).toBe(`\uFEFF${expected}`);

  await app.button('Export').click();
  await dialog.getByRole('radio', { name: 'HDF5' }).check();
  await app.answerDialogs({ path: join(app.home, 'oven.h5') });
  await app.button('Save as…').click();
  await expect(page.getByText('Exported 120 rows to oven.h5')).toBeVisible();
});

test('a selection exports alone, and a failure says why', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  await openRun(app);
  const plot = (await app.page.locator('.plot-area').boundingBox())!;
  await app.page.mouse.move(plot.x + plot.width * 0.5, plot.y + 50);
  await app.page.mouse.down();
  await app.page.mouse.move(plot.x + plot.width * 0.75, plot.y + 50, { steps: 4 });
  await app.page.mouse.up();
  const save = async (path: string) => {
    await app.button('Export').click();
    await app.page
      .getByRole('dialog')
      .getByRole('radio', { name: /^Selection/ })
      .check();
    await app.answerDialogs({ path });
    await app.button('Save as…').click();
  };
  await save(join(app.home, 'absent', 'part.csv'));
  await expect(app.page.getByRole('alert')).toContainText('folder does not exist');
  await save(join(app.home, 'part.csv'));
  await expect(app.page.getByText('to part.csv')).toBeVisible();
  const seconds = readCsv(join(app.home, 'part.csv'))
    .slice(1)
    .map((row) => Number(row[1]));
  expect(Math.abs(seconds[0]! - 60)).toBeLessThan(3);
  expect(Math.abs(seconds.at(-1)! - 89)).toBeLessThan(3);
});

test('a long export shows its progress, and leaves nothing when it is cancelled', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(['1=K']) });
  // PicoLog's layout has a row for every second of the years between.
  await openRun(app, [START, START + 1e11]);
  await app.button('Export').click();
  await app.page.getByRole('radio', { name: 'PicoLog CSV' }).check();
  await app.answerDialogs({ path: join(app.home, 'long.csv') });
  await app.button('Save as…').click();
  const banner = app.page.getByRole('status').filter({ hasText: /Exporting long.csv: \d+ %/ });
  await banner.getByRole('button', { name: 'Cancel' }).click();
  await expect(banner).toBeHidden();
  expect(readdirSync(app.home).filter((name) => name.includes('long.csv'))).toEqual([]);
});

test('the report holds the run, with markup as text', async ({ launch }) => {
  test.skip(NO_PDF_READER, 'needs pdftotext');
  const app = await launch({ settings: settingsFor(['1=K']) });
  await openRun(app);
  await app.button('Export').click();
  await app.page.getByRole('radio', { name: 'PDF report' }).check();
  await expect(app.page.getByRole('region', { name: 'Preview' })).toContainText('A. Müller');
  await expectAccessible(app.page);
  const path = join(app.home, 'report.pdf');
  await app.answerDialogs({ path });
  await app.button('Save as…').click();
  await expect(app.page.getByText('Exported the report to report.pdf')).toBeVisible();
  const text = textOf(path);
  for (const part of [
    'Mapping <i>7</i>',
    'A. Müller',
    'oven.tc08',
    '<b>Room</b>',
    'Oven is too hot',
    '<img src=x> Door opened',
    'Signature',
    'Page 1 of',
  ])
    expect(text).toContain(part);
  expect(text).toMatch(/Oven +°C +120 +0\.000 +119\.000 +59\.500 +34\.785/);
});

test('a CSV grows during the run, and quitting waits for the automatic exports', async ({ launch }) => {
  test.skip(NO_PDF_READER, 'needs pdftotext');
  const alarms = [{ id: 'hot', when: { type: 'high', channel: 'SIM00/001:1', limit: 900 } }];
  const app = await launch({ settings: settingsFor(['1=K:Oven'], { alarms }) });
  await expect(app.readout('Oven')).toBeVisible();
  await app.menu('File', 'Automatic export…');
  for (const label of ['Excel workbook', 'PDF report', 'Keep a CSV file']) await app.page.getByLabel(label).check();
  await app.page.getByLabel('Separator').selectOption('comma');
  await expectAccessible(app.page);
  await app.button('OK').click();
  const stem = (await app.record()).replace(/\.tc08$/, '');
  await expect.poll(() => existsSync(`${stem}.live.csv`) && readCsv(`${stem}.live.csv`).length > 3).toBe(true);
  const soFar = await exportCsv(app);
  await app.quit();
  expect(readCsv(`${stem}.live.csv`).slice(0, soFar.length)).toEqual(soFar);
  expect(readFileSync(`${stem}.xlsx`, 'latin1')).toMatch(/^PK/);
  expect(textOf(`${stem}.pdf`)).toMatch(/SIMULATED DATA.*SIM00\/001.*Oven above 900 °C/s);
});
