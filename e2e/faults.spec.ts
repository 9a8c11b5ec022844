import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { makeRecording, readAll } from '../src-main/testing/recordings';
import { StandIn } from '../src-main/testing/stand-in';
import { expectUnbrokenStreams } from '../src-main/testing/unbroken';
import { expectAccessible } from './accessible';
import { expect, killWithChildren, launchCommand, settingsFor, test } from './fixture';

const settings = settingsFor(['1=K:Oven'], { serials: ['AB123/001'] });

async function moreScans(path: string, count = 3) {
  const stored = () => readAll(path).channels.Oven!.values.length;
  await expect.poll(stored).toBeGreaterThanOrEqual(stored() + count);
}

function expectWhole(path: string, gaps: number) {
  const { channels, events } = readAll(path);
  expect(events.map(({ kind }) => kind)).toEqual(Array(gaps).fill('gap'));
  expectUnbrokenStreams(channels.Oven!, events);
}

test('an unplug and a crash of the library are shown, survived and listed under Health', async ({ launch, home }) => {
  const standIn = new StandIn(home);
  const app = await launch({ env: standIn.env, settings });
  await expect(app.readout('Oven')).toContainText('°C');
  const path = await app.record();
  expect(await app.electron.evaluate(({ powerSaveBlocker }) => powerSaveBlocker.isStarted(0))).toBe(true);
  await moreScans(path);

  standIn.plug([]);
  await expect(app.readout('Oven')).toContainText('Disconnected');
  await expect(app.page.getByRole('alert')).toContainText('AB123/001 is disconnected');
  await expectAccessible(app.page);
  standIn.plug(['AB123/001']);
  await moreScans(path);
  standIn.set('fault', 'crash');
  await expect.poll(() => readAll(path).events[1]?.end).toBeTruthy();
  await moreScans(path);

  await app.page.getByRole('tab', { name: 'Events' }).click();
  await expect(app.page.getByRole('row', { name: /^AB123/ }).getByRole('cell')).toHaveText([/^\d+$/, '2', /s$/, '2']);
  await expect(app.page.getByRole('region', { name: 'Events' })).toContainText('driver crashed');
  await expectAccessible(app.page);
  standIn.set('fault', 'crash-on-close');
  await app.quit();
  expect(readAll(path).info.finished).toBe(true);
  expectWhole(path, 2);
});

test('after kill -9 the next start offers to resume, or resumes by itself', async ({ launch, home }) => {
  const standIn = new StandIn(home);
  const first = await launch({ env: standIn.env, settings });
  await expect(first.readout('Oven')).toContainText('°C');
  const path = await first.record();
  await moreScans(path);
  const host = standIn.hostPid();
  first.electron.process().kill('SIGKILL');
  await expect
    .poll(() => spawnSync('ps', ['-o', 'stat=', '-p', String(host)]).stdout.toString())
    .toMatch(/^(Z.*\s*)?$/);

  const second = await launch({ env: standIn.env });
  await expect(second.page.getByText(`${basename(path)} was interrupted`)).toBeVisible();
  await second.button('Resume recording').click();
  await moreScans(path);
  await second.menu('Run', 'Resume by itself after a crash or power cut');
  await expect
    .poll(() => readFileSync(join(home, 'profile', 'preferences.json'), 'utf8'))
    .toMatch(/"resumeAutomatically": ?true/);
  await killWithChildren(second.electron.process());

  const third = await launch({ env: standIn.env });
  await moreScans(path);
  await third.button('Stop').click();
  await expect(third.button('Record')).toBeVisible();
  expect(third.recordings()).toEqual([path]);
  expectWhole(path, 2);
});

test('a crashed or hung window comes back with its state, and a second start disturbs nothing', async ({
  launch,
  home,
}) => {
  const standIn = new StandIn(home);
  const app = await launch({ env: standIn.env, settings });
  await expect(app.readout('Oven')).toContainText('°C');
  const path = await app.record();
  await app.page.getByRole('tab', { name: 'Events' }).click();

  const { executablePath, args, env } = launchCommand(home);
  expect(spawnSync(executablePath, args, { env, encoding: 'utf8' }).stderr).toContain('already running');
  await expect(app.page.getByText('already running here')).toBeVisible();

  // Playwright lets go of a page that has crashed, so the window is read from the main process.
  const renderer = () =>
    app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.fromId(1)!.webContents.getOSProcessId());
  const text = () =>
    app.electron.evaluate(({ BrowserWindow }) => {
      const contents = BrowserWindow.fromId(1)!.webContents;
      return contents.isLoading() || contents.isCrashed() ? '' : contents.executeJavaScript('document.body.innerText');
    });
  for (const signal of ['SIGKILL', 'SIGSTOP']) {
    const before = await renderer();
    process.kill(before, signal);
    await moreScans(path);
    await expect.poll(async () => [0, before].includes(await renderer()), { timeout: 40_000 }).toBe(false);
    await expect.poll(text).toMatch(/Stop.*Recording.*Reconnections/s);
  }
  expectWhole(path, 0);
});

test('a lost folder is a loud warning, and the run moves to a place that the user picks', async ({ launch, home }) => {
  const app = await launch({ env: new StandIn(home).env, settings });
  await expect(app.readout('Oven')).toContainText('°C');
  const path = await app.record();
  await moreScans(path);
  renameSync(join(home, 'recordings'), join(home, 'pulled'));
  await expect(app.page.getByRole('alert')).toContainText(/folder .* has gone.*held in memory/);
  await expect(app.page.getByRole('banner')).toContainText('Recording, not saved');
  await app.button('Stop').click();
  await expect(app.page.getByText('not saved yet')).toBeVisible();

  mkdirSync(join(home, 'other'));
  await app.answerDialogs({ path: join(home, 'other') });
  await app.button('Save elsewhere…').click();
  await expect(app.page.getByText('readings that were held are saved')).toBeVisible();
  const moved = join(home, 'other', basename(path));
  await moreScans(moved);
  expectUnbrokenStreams(readAll(moved).channels.Oven!, []);
});

test('a damaged recording is offered as a copy, and is not changed', async ({ launch, home }) => {
  const times = Array.from({ length: 30_000 }, (_, scan) => Date.UTC(2026, 0, 1) + scan * 1000);
  const path = makeRecording(join(home, 'Freezer.tc08'), [
    { times, channels: { Freezer: times.map((_, scan) => -20 + Math.sin(scan)) } },
  ]);
  const whole = readFileSync(path);
  const cut = whole.subarray(0, 0.75 * whole.length);
  writeFileSync(path, cut);
  const app = await launch({ settings: settingsFor(['1=K']) });
  await app.answerDialogs({ path });
  await app.menu('File', 'Open…');
  await app.button('Recover what is readable').click();
  await expect(
    app.page.getByText(/recovered into Freezer \(recovered\).tc08. Missing: .* to 2026-01-01T08:19:59/),
  ).toBeVisible();
  expect(readAll(app.recordings()[0]!).channels.Freezer!.values.length).toBeGreaterThan(10_000);
  expect(readFileSync(path).equals(cut)).toBe(true);
});

test('damaged last settings get a message that names the field, and are left as they are', async ({ launch, home }) => {
  const damaged = { ...settings, intervalMs: 'often' };
  const app = await launch({ settings: damaged });
  await expect(app.page.getByRole('alert')).toContainText('"intervalMs"');
  await expectAccessible(app.page);
  expect(readFileSync(join(home, 'profile', 'settings.json'), 'utf8')).toBe(JSON.stringify(damaged));
});
