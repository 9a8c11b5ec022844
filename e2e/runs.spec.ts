import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hungDisk } from '../src-main/testing/hung-disk';
import { makeRecording, readAll } from '../src-main/testing/recordings';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test } from './fixture';

function runAt(path: string, day: string, title: string, note = '') {
  const time = Date.parse(`${day}T08:00Z`);
  const events = [{ id: 'note', kind: 'note', time, message: note }];
  return makeRecording(path, [{ times: [time, time + 1000], channels: { Oven: [20, 21] } }], {
    details: { title },
    events,
  });
}

test('runs are found and opened by keyboard, and only those on screen are drawn', async ({ launch, home }) => {
  const folder = join(home, 'recordings');
  mkdirSync(folder);
  const usual = runAt(join(folder, '0.tc08'), '2026-02-01', 'Daily check');
  for (let copy = 1; copy < 200; copy++) copyFileSync(usual, join(folder, `${copy}.tc08`));
  runAt(join(folder, 'kiln.tc08'), '2026-01-05', '<b>Kiln</b>', 'Door opened');
  writeFileSync(join(folder, 'broken.tc08'), 'no recording');
  const app = await launch({ settings: settingsFor(['1=K']) });
  const { page } = app;
  const rows = page.getByRole('dialog').getByRole('rowgroup').getByRole('row');

  await app.button('Runs').click();
  await expect(page.getByText('202 runs', { exact: true })).toBeVisible();
  await expect(rows.first()).toContainText('Damaged');
  await expectAccessible(page);
  await page.keyboard.press('End');
  await expect(page.getByRole('row', { selected: true })).toContainText('<b>Kiln</b>');
  await expect(rows.last()).toBeInViewport({ ratio: 0.9 });
  expect(await rows.count()).toBeLessThan(20);
  await page.keyboard.type('nowhere');
  await expect(page.getByText('No run has “nowhere”')).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.type('door\n');
  await expect(app.button(/^Close .*kiln/i)).toBeVisible();
});

test('a drive that hangs holds up neither the list nor the recording', async ({ launch, home }) => {
  test.skip(process.platform !== 'linux');
  const share = join(home, 'share');
  mkdirSync(share);
  const recent = [runAt(join(share, 'far.tc08'), '2026-01-05', 'Far away')];
  const preferences = { folder: join(home, 'recordings'), recent };
  writeFileSync(join(home, 'profile', 'preferences.json'), JSON.stringify(preferences));
  const disk = hungDisk(share, join(home, 'hang'));
  const app = await launch({ settings: settingsFor(['1=K:Oven']), env: disk.env });
  const live = await app.record();
  const rows = app.page.getByRole('dialog').getByRole('rowgroup').getByRole('row');

  disk.hang();
  await app.button('Runs').click();
  await expect(rows.first()).toContainText('Recording');
  await expect(rows.last()).toContainText('Its drive does not answer');
  const scans = () => readAll(live).channels.Oven!.times.length;
  await expect.poll(scans).toBeGreaterThan(scans());
  disk.mend();
  await expect(rows.last()).toContainText('Far away');
});
