import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { makeRecording, readAll } from '../src-main/testing/recordings';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test, type App } from './fixture';

const START = Date.parse('2026-01-05T08:00:00Z');

/** A run at 1 Hz in which Ramp reads the scan's number, in thousandths. */
function rampRun(home: string, scans: number) {
  const numbers = Array.from({ length: scans }, (_, scan) => scan);
  const channels = {
    Ramp: numbers.map((scan) => scan / 1000),
    '=Door': numbers.map((scan) => (scan === 1 ? Infinity : scan === 2 ? NaN : 20)),
  };
  const details = { timeZone: 'Europe/Berlin' };
  return makeRecording(join(home, 'ramp.tc08'), [{ times: numbers.map((scan) => START + scan * 1000), channels }], {
    details,
  });
}

async function open(app: App, path: string) {
  await app.answerDialogs({ path });
  await app.menu('File', 'Open…');
  await app.button('Close ramp').waitFor();
}

const show = ({ page }: App, name: string) => page.getByRole('tab', { name, exact: true }).click();
const clipboardOf = (app: App) => app.electron.evaluate(({ clipboard }) => clipboard.readText());
const settings = settingsFor(['1=K:Oven']);

test('a run of 1.5 million rows is tabled, copied and summed up', async ({ launch, home }) => {
  const path = rampRun(home, 1_500_001);
  const app = await launch({ settings });
  const { page } = app;
  await open(app, path);
  await show(app, 'Table');
  const grid = page.getByRole('grid');
  const rows = grid.getByRole('row');
  const selected = grid.getByRole('row', { selected: true });
  await expect(rows.nth(2)).toHaveText('2026-01-05 09:00:01.00000:00:01.0000.00Over-range');
  await expect(rows.nth(3).getByRole('gridcell').last()).toHaveText('–');
  await expectAccessible(page);

  await grid.press('End');
  await expect(selected).toContainText('17 d 08:40:00.0001500.00');
  await page.getByLabel('Go to time').fill('2026-01-06 09:00');
  await app.button('Go').click();
  await expect(rows.nth(1)).toContainText('1 d 00:00:00.00086.40');
  await grid.press('Shift+ArrowUp');
  await expect(selected).toHaveCount(2);
  await grid.press('ControlOrMeta+c');
  await expect(page.getByText('Copied 2 rows')).toBeVisible();
  expect((await clipboardOf(app)).replaceAll(',', '.').trim().split(/\r?\n/)).toEqual([
    "Time\tElapsed (s)\tRamp (°C)\t'=Door (°C)",
    '2026-01-06 08:59:59\t86399.000\t86.399\t20.000',
    '2026-01-06 09:00:00\t86400.000\t86.400\t20.000',
  ]);

  await page.getByLabel('Rows').selectOption('Every 1 d');
  await page.getByLabel('Value for each interval').selectOption('Minimum');
  await expect(rows.filter({ hasText: '2026-01-07 09:00:00' })).toContainText('172.80');

  await show(app, 'Statistics');
  await page.getByRole('textbox', { name: 'High limit' }).fill('1496,4');
  const ramp = page.getByRole('row').filter({ hasText: 'Ramp' }).getByRole('cell');
  // 3600 readings are above the limit, and the last lasts no time. The deviation of an even ramp is its length / √12.
  await expect(ramp.nth(1)).toContainText('00:59:59');
  await expect(ramp.nth(3)).toHaveText('1500.002026-01-22 17:40:00');
  await expect(ramp.nth(4)).toHaveText('750.00');
  await expect(ramp.nth(5)).toHaveText('433.013');
  await expectAccessible(page);
  await app.button('Copy').click();
  await expect.poll(() => clipboardOf(app)).toContain("'=Door (°C)\t20\t2026-01-05 09:00:00\t20");
});

test('the live run is reviewed while monitoring, and marked and annotated while recording', async ({ launch }) => {
  const app = await launch({ settings });
  const { page } = app;
  await show(app, 'Table');
  const newest = page.getByRole('grid').getByRole('rowheader').last();
  const earlier = await newest.innerText();
  await expect(newest).not.toHaveText(earlier);
  await show(app, 'Statistics');
  await expect(page.getByRole('row').filter({ hasText: 'Oven' }).getByRole('cell').first()).toContainText(/\d\.\d\d/);
  await show(app, 'Notes');
  await expect(page.getByText('Once you have pressed Record')).toBeVisible();

  const path = await app.record();
  await page.getByLabel('Title', { exact: true }).fill('Kiln <b>3</b>');
  const before = Date.now();
  await page.keyboard.press('F2');
  const after = Date.now();
  await page.keyboard.type('Door opened');
  await expectAccessible(page);
  // The recording ends under the open dialog, and the text is not lost.
  await app.menu('Run', 'Stop');
  await expect(page.getByText('Not recording', { exact: true })).toBeVisible();
  await page.keyboard.press('Enter');
  await show(app, 'Notes');
  await expect(page.getByRole('heading', { name: 'Kiln <b>3</b>' })).toBeVisible();
  await expect(page.getByRole('list', { name: 'Notes' })).toContainText('Door opened');

  const notes = readAll(path).events.filter(({ kind }) => kind === 'note');
  expect(notes).toMatchObject([{ message: 'Door opened' }]);
  expect(notes[0].time).toBeGreaterThan(before - 500);
  expect(notes[0].time).toBeLessThan(after + 500);
});

test('an old run is annotated, and reopened from the list while recording', async ({ launch, home }) => {
  const path = rampRun(home, 600);
  const app = await launch({ settings });
  const { page } = app;
  const notes = () => readAll(path).events.map(({ time, message }) => [time - START, message]);
  await open(app, path);
  await show(app, 'Notes');
  await app.button('Add note…').click();
  await page.keyboard.type('Sample in');
  await page.getByLabel('Time', { exact: true }).fill('10:00');
  await app.button('Save').click();
  await expect(page.getByRole('alert')).toContainText('from 2026-01-05 09:00:00 to 2026-01-05 09:09:59');
  await page.getByLabel('Time', { exact: true }).fill('5 min');
  await app.button('Save').click();
  await app.button('Delete Sample in').click();
  await app.button('Undo').waitFor();
  expect(notes()).toEqual([]);
  await app.button('Undo').click();
  await app.button('Edit Sample in').waitFor();
  expect(notes()).toEqual([[300_000, 'Sample in']]);
  await expectAccessible(page);
  await page.getByLabel('Operator').fill('Ada');
  await app.menu('File', 'Close recording');
  await expect.poll(() => readAll(path).info.operator).toBe('Ada');

  await app.record();
  await app.button('Runs').click();
  const listed = page.getByRole('dialog').getByRole('row').filter({ hasText: 'ramp' });
  await expect(listed).toContainText('Ramp, =Door2026-01-05 09:009 min 59 s');
  await expectAccessible(page);
  await listed.click();
  await app.button('Close ramp').click();
  await expect(app.button('Stop')).toBeVisible();

  renameSync(path, `${path}.moved`);
  await app.menu('File', 'Open recent', 'ramp.tc08');
  await expect(page.getByText('ramp.tc08 cannot be opened. Not found.')).toBeVisible();
  await app.button('Runs').click();
  await expect(listed).toContainText('Not found');
  await app.button('Remove ramp from the list').click();
  await expect(listed).toHaveCount(0);
});
