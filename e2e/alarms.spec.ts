import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRecording } from '../src-main/recording/reader';
import { smtpServer, webhookServer } from '../src-main/testing/alarm-servers';
import { expectAccessible } from './accessible';
import { expect, settingsFor, test, type App } from './fixture';

const CHANNELS = ['1=K:Oven', '4=K:Room'];
const WARM = { id: 'warm', when: { type: 'high', channel: 'SIM00/001:1', unit: '°C', limit: 10 } };

const bar = ({ page }: App) => page.getByRole('region', { name: 'Messages' });

test('a limit is set in a few keys, sounds, shows, and is recorded with its acknowledgement', async ({ launch }) => {
  const app = await launch({ settings: settingsFor(CHANNELS, { temperatureUnit: 'F' }) });
  const { page } = app;
  await page.evaluate(() => {
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function () {
      document.body.dataset.sounded = 'yes';
      start.call(this);
    };
  });
  const path = await app.record();
  await app.button('Alarms').click();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toHaveText(/Type the limit as a number/);
  await expectAccessible(page);
  await page.keyboard.type('50,5');
  await page.keyboard.press('Enter');

  await expect(bar(app)).toContainText(/Warning, active\s*Oven above 50.5 °F/);
  await expect(app.readout('Oven')).toContainText('Warning, active');
  await expect(app.readout('Room')).not.toContainText('Warning');
  await expect(page.locator('body')).toHaveAttribute('data-sounded', 'yes');
  await expectAccessible(page);
  await page.reload();
  await app.button(/^Acknowledge Oven/).click();
  await expect(app.readout('Oven')).toContainText('Warning, acknowledged');
  await expect(page.getByRole('contentinfo')).toContainText('1 alarm active, acknowledged');

  await app.button(/^Alarms 1/).click();
  await expectAccessible(page);
  await app.button(/^Edit Oven/).click();
  await page.getByLabel('Limit', { exact: true }).fill('482');
  await app.button('Save').click();
  await app.button('Close').click();
  await expect(app.readout('Oven')).not.toContainText('Warning');
  await app.button('Stop').click();
  await expect(app.button('Record')).toBeVisible();

  const events = readRecording(path, (reader) => [...reader.events()]).filter(({ kind }) => kind === 'alarm');
  expect(events.map(({ data }) => data!.state)).toEqual(['active', 'acknowledged', 'cleared']);
  const limits = await page.evaluate((run) => (window as any).tc08.request('alarms.limits', run), path);
  expect(limits.value).toMatchObject([{ value: 250, label: 'Warning: Oven above 482 °F' }]);
});

test('an unacknowledged alarm outlasts a restart, and one without a channel says so', async ({ launch }) => {
  const first = await launch({ settings: settingsFor(CHANNELS, { alarms: [WARM] }) });
  await expect(bar(first)).toContainText('Oven above 10 °C');
  await first.quit();

  const never = { ...WARM, when: { ...WARM.when, limit: 999 } };
  const door = { id: 'door', name: 'Door hot', when: { ...WARM.when, channel: 'SIM00/001:7' } };
  const app = await launch({ settings: settingsFor(CHANNELS, { alarms: [never, door] }) });
  await expect(bar(app)).toContainText('Warning, cleared');
  await expect(bar(app)).toContainText('The alarm “Door hot” is not being checked. Its channel is no longer set up.');
  await app.menu('Run', 'Acknowledge alarms');
  await app.button('Edit alarm…').click();
  await app.page.getByLabel('Channel', { exact: true }).selectOption('Room');
  await app.button('Save').click();
  await expect(bar(app)).toHaveText(/Warning, activeDoor hot.*Room was/);
});

test('e-mails and webhooks are tested and sent, and their secrets are written nowhere', async ({ launch, home }) => {
  const [smtp, web] = [await smtpServer({ password: 'hunter2' }), await webhookServer()];
  const app = await launch({ settings: settingsFor(CHANNELS) });
  const { page } = app;
  await app.record();
  await app.button('Alarms').click();
  await page.keyboard.type('10');
  await app.button('Add e-mail…').click();
  await page.getByLabel('Send to').fill('kim@example.org');
  await page.getByLabel('Mail server').fill('127.0.0.1');
  await page.getByLabel('Encryption').selectOption('None');
  await page.getByLabel('Port', { exact: true }).fill(String(smtp.port));
  await page.getByLabel('User name').fill('lab');
  await page.getByLabel('Password', { exact: true }).fill('hunter2-not');
  await app.button(/^Test/).click();
  await expect(page.getByText('Check the user name and the password.')).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel('Password', { exact: true }).fill('hunter2');
  await app.button('Add').click();
  await app.button('Add webhook…').click();
  await page.getByLabel('Address', { exact: true }).fill(`${web.url}/hook?key=t0ken`);
  await expectAccessible(page);
  await app.button('Add').click();
  await app.button(/^Test: Call the webhook/).click();
  await expect(page.getByText('The webhook took the test.')).toBeVisible();
  await app.button('Add').click();

  await expect.poll(() => smtp.mails.length).toBe(1);
  await expect
    .poll(() => web.calls.map(({ path, body }) => `${path} ${body.state}`))
    .toEqual(['/hook?key=t0ken test', '/hook?key=t0ken active']);
  await app.quit();
  for (const server of [smtp, web]) server.close();
  const files = readdirSync(home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const holding = (text: RegExp) =>
    files.filter(({ parentPath, name }) => text.test(readFileSync(join(parentPath, name), 'latin1')));
  expect(holding(/kim@example/).length).toBeGreaterThanOrEqual(2);
  expect(holding(/hunter2|t0ken/)).toEqual([]);
});

test('a settings file from elsewhere runs nothing until exactly that has been allowed', async ({ launch, home }) => {
  const app = await launch({ settings: settingsFor(CHANNELS) });
  const open = async (mark: string) => {
    const args = ['-e', 'fs.writeFileSync(process.argv[1], "")', join(home, mark)];
    const alarmActions = [{ id: 'run', type: 'program', path: process.execPath, args }];
    const path = join(home, 'foreign.json');
    writeFileSync(
      path,
      JSON.stringify(settingsFor(CHANNELS, { alarms: [{ ...WARM, id: mark, actions: ['run'] }], alarmActions })),
    );
    await app.answerDialogs({ path });
    await app.menu('File', 'Open settings…');
    await expect(bar(app)).toContainText('1 alarm action that you have not allowed');
    const described = () => app.page.evaluate(() => (window as any).tc08.request('run.describe', 'live'));
    await expect.poll(async () => JSON.stringify(await described())).toContain('It has not been allowed');
    expect(existsSync(join(home, mark))).toBe(false);
  };
  await open('first');
  await app.button('Review…').click();
  await expect(app.page.getByRole('dialog')).toContainText(join(home, 'first'));
  await expectAccessible(app.page);
  await app.button('Allow').click();
  await expect(bar(app)).not.toContainText('not allowed');

  await app.button(/^Alarms/).click();
  await app.button(/^Edit Oven/).click();
  await app.button(/^Test: Run/).click();
  await expect.poll(() => existsSync(join(home, 'first'))).toBe(true);
  await app.button('Cancel').click();
  await app.button('Close').click();
  await open('second');
});
