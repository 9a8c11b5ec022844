import { StandIn } from '../src-main/testing/stand-in';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test } from './fixture';

test('twenty units appear by themselves, take one set of channels, and can be filtered', async ({ launch }) => {
  const app = await launch();
  const { page } = app;
  await app.button('Use the simulator').click();
  await expect(page.getByLabel('SIM00/001')).toBeChecked();
  await app.menu('Simulator', 'Number of units', '20');
  await expect(page.getByLabel('All 20 units')).toBeChecked();
  await expectAccessible(page);
  await app.button('Next').click();

  await page.getByLabel('Use all inputs').check();
  await expect(page.getByText('19 units with no channel will be left out')).toBeVisible();
  await app.button('Copy to all 20 units').click();
  await expect(page.getByText('160 channels on 20 units.')).toBeVisible();
  await expectAccessible(page);
  await app.button('OK').click();

  const readouts = page.getByRole('group', { name: 'Readouts' }).getByRole('listitem');
  await expect(readouts).toHaveCount(180);
  await page.getByLabel('Find channels').fill('020');
  await expect(readouts).toHaveCount(9);
  await expect(app.readout('SIM00/020 Channel 6')).toContainText(/3[67]\.\d\d °C/);
  await page.getByLabel('Find channels').clear();

  await app.menu('Simulator', 'Unit for faults', 'SIM00/007');
  await app.menu('Simulator', 'Over-range', 'Channel 2');
  await page.getByLabel('Only faults').check();
  await expect(readouts).toHaveText([/Channel 2.*Over-range/]);
  await expect(readouts).toHaveAccessibleName('SIM00/007 Channel 2');
  await expectAccessible(page);
});

test('the Simulator menu brings faults and clears them', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(['3=K:Ice']) });
  const ice = app.readout('Ice');
  await expect(ice).toContainText(/0\.0\d °C/);
  await app.menu('Simulator', 'Hold at 300 °C', 'Ice');
  await expect(ice).toContainText(/(299\.9|300\.0)\d °C/);
  await app.menu('Simulator', 'Open probe', 'Ice');
  await expect(ice).toContainText(/2\d\.\d\d °C/);
  await app.menu('Simulator', 'Unplug');
  await expect(ice).toContainText('Disconnected');
  await app.menu('Simulator', 'Clear all faults');
  await expect(ice).toContainText(/Ice−?0\.0\d °C/);
});

test('a driver chosen in the app is used, remembered, described and tested', async ({ launch, home }) => {
  const standIn = new StandIn(home);
  const env = { TC08_STAND_IN: standIn.folder };
  const first = await launch({ env });
  await first.answerDialogs({ path: __filename });
  await first.button('Choose driver file…').click();
  await expect(first.page.getByRole('alert')).toContainText('could not be loaded');
  await expectAccessible(first.page);
  await first.answerDialogs({ path: standIn.env.TC08_DRIVER });
  await first.button('Choose driver file…').click();
  await expect(first.page.getByLabel('AB123/001')).toBeChecked();
  await first.quit();

  const app = await launch({ env, settings: settingsFor(['1=K:Oven'], { serials: ['AB123/001'] }) });
  const { page } = app;
  await expect(app.readout('Oven')).toContainText('°C');
  await app.menu('View', 'Device info…');
  await expect(page.getByRole('row', { name: /AB123\/001/ })).toContainText(/14 Mar 2024.*2\.0\.17/);
  await expectAccessible(page);

  await app.button('Diagnostics…').click();
  const report = page.getByRole('region', { name: 'Report' });
  await expect(report).toContainText('AB123/001: hardware 1');
  await app.button('Test the unit').click();
  await expect(report).toContainText(/\d+ held, [01] differed/, { timeout: 60_000 });
  await app.button('Copy report').click();
  await expect(app.button(/Copied/)).toBeVisible();
  expect(await app.electron.evaluate(({ clipboard }) => clipboard.readText())).toBe(await report.textContent());
  await expectAccessible(page);
  await app.button('Close').click();
  await expect(app.readout('Oven')).toContainText('°C');
  expect(standIn.calls().at(-1)).toBe('run AB123/001 200');
});
