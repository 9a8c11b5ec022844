import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from 'playwright/test';
import { freePort, isInstalled, Mosquitto } from '../../src-main/feed/testing/mosquitto';
import { readAll } from '../../src-main/testing/recordings';
import { StandIn } from '../../src-main/testing/stand-in';
import { expect, killWithChildren, settingsFor, test } from '../fixture';
import { installDeb } from './installed-deb';
import { expectCommandExports, expectExports, expectStandInCsv, output, RECORD, VERSION } from './programs';

let installed: Awaited<ReturnType<typeof installDeb>>;
const started: ChildProcess[] = [];

test.skip(spawnSync('dpkg-deb', ['--version']).status !== 0, 'dpkg-deb is not installed.');
test.beforeAll(async () => void (installed = await installDeb()));
test.afterEach(() => Promise.all(started.splice(0).map(killWithChildren)));
test.afterAll(async () => {
  if (!installed) return;
  await installed.remove();
  const { app, tc08, system } = installed;
  expect([dirname(app), tc08, ...(system ? ['/usr/bin/tc08-recorder'] : [])].filter(existsSync)).toEqual([]);
});

/** As the leader of a process group, like a program in a terminal. */
function start(program: string, args: string[], cwd: string, env: NodeJS.ProcessEnv) {
  const child = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  started.push(child);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  return { child, stderr: () => stderr, exit: once(child, 'exit') };
}

// Unpacked by an ordinary user, the sandbox has neither its setuid helper nor its AppArmor profile; root is refused one.
const appFlags = (home: string) => ['--no-sandbox', `--user-data-dir=${join(home, 'profile')}`];
const scansIn = (path: string) => (existsSync(path) ? readAll(path).channels.Oven!.values.length : 0);

test('the fuses are hardened', async () => {
  const wire = await getCurrentFuseWire(installed.app);
  const isOn = (fuse: keyof typeof FuseV1Options) => String.fromCharCode(wire[FuseV1Options[fuse]] as number) === '1';
  expect(
    (
      [
        'RunAsNode',
        'EnableNodeOptionsEnvironmentVariable',
        'EnableNodeCliInspectArguments',
        'GrantFileProtocolExtraPrivileges',
      ] as const
    ).filter(isOn),
  ).toEqual([]);
  expect((['OnlyLoadAppFromAsar', 'EnableEmbeddedAsarIntegrityValidation'] as const).map(isOn)).toEqual([true, true]);
});

test('it has the udev rule, the file association, the icon and the notices', () => {
  const read = (path: string) => readFileSync(join(installed.root, path), 'latin1');
  expect(read('usr/lib/udev/rules.d/95-tc08.rules')).toContain('ATTRS{idVendor}=="0ce9", ATTRS{idProduct}=="1000"');
  expect(read('usr/share/applications/tc08-recorder.desktop').split('\n')).toEqual(
    expect.arrayContaining([
      'Name=TC-08 Recorder',
      'Exec=/opt/tc08-recorder/tc08-recorder %U',
      'Icon=tc08-recorder',
      'MimeType=application/x-tc08-recording;',
    ]),
  );
  expect(read('usr/share/mime/packages/tc08-recorder.xml')).toMatch(/x-tc08-recording">\s*<glob pattern="\*\.tc08"/);
  expect(read('usr/share/icons/hicolor/48x48/apps/tc08-recorder.png')).toMatch(/^\x89PNG/);

  const notices = read('opt/tc08-recorder/resources/THIRD-PARTY-NOTICES.txt');
  const modules = join(dirname(installed.app), 'resources', 'command', 'node_modules');
  const shipped = readdirSync(modules).flatMap((name) =>
    name.startsWith('@') ? readdirSync(join(modules, name)).map((each) => `${name}/${each}`) : name,
  );
  expect(shipped).toContain('koffi');
  expect([...shipped, 'react', 'uplot', 'h5wasm'].filter((name) => !notices.includes(`=\n${name} `))).toEqual([]);
});

test('the app records through the driver, exports, and leaves room for the command', async ({ home }) => {
  const standIn = new StandIn(home);
  const autoExport = ['csv', 'xlsx', 'hdf5', 'pdf'].map((format) => ({ format }));
  const settings = settingsFor(['1=K:Oven'], { serials: ['AB123/001'], autoExport });
  writeFileSync(join(home, 'profile', 'settings.json'), JSON.stringify(settings));
  // With the first fuse on, this would start plain Node.
  const env = { ...process.env, ...standIn.env, HOME: home, ELECTRON_RUN_AS_NODE: '1' };
  const app = start(installed.app, [...appFlags(home), '--remote-debugging-port=0'], home, env);
  const address = () => /ws:\/\/127\.0\.0\.1\S+/.exec(app.stderr())?.[0];
  await expect.poll(address, { timeout: 60_000 }).toBeTruthy();
  const context = (await chromium.connectOverCDP(address()!)).contexts()[0]!;
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));

  await expect(page.getByRole('listitem', { name: 'Oven', exact: true })).toContainText('°C');
  expect(standIn.hostPid()).not.toBe(app.child.pid);
  expect(readlinkSync(`/proc/${standIn.hostPid()}/exe`)).toBe(installed.app);
  await page.getByRole('button', { name: 'Record', exact: true }).click();
  await expect(page.getByRole('button', { name: 'Stop', exact: true })).toBeVisible();
  const folder = join(home, 'recordings');
  const path = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tc08'))!,
  );
  await expect.poll(() => scansIn(path)).toBeGreaterThan(3);

  const info = JSON.parse(await output(installed.tc08, ['info', path, '--json'], { cwd: home, env: {} }));
  expect(info.channels.find(({ name }: { name: string }) => name === 'Oven').count).toBeGreaterThan(3);

  // What a file manager does on a double click.
  const other = ['record', '--out', 'other run.tc08', '--simulate', '--channel', '1=K', '--duration', '1s'];
  await output(installed.tc08, other, { cwd: home, env: {} });
  await start(installed.app, [...appFlags(home), pathToFileURL(join(home, 'other run.tc08')).href], home, env).exit;
  await expect(page.getByText('other run').first()).toBeVisible();

  app.child.kill('SIGTERM');
  expect(await app.exit).toEqual([0, null]);
  const stem = path.replace(/\.tc08$/, '');
  expectStandInCsv(`${stem}.csv`);
  expectExports(stem, ['xlsx', 'h5', 'pdf']);
});

for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  test(`the command records with no display until ${signal}, and exports`, async ({ home }) => {
    const standIn = new StandIn(home);
    const env = { ...standIn.env, HOME: home };
    const run = start(installed.tc08, RECORD, home, env);
    await expect.poll(() => scansIn(join(home, 'run.tc08'))).toBeGreaterThan(3);
    expect(readlinkSync(`/proc/${standIn.hostPid()}/exe`)).toContain(dirname(installed.app));
    process.kill(-run.child.pid!, signal);
    expect(await run.exit).toEqual([0, null]);
    expect(standIn.calls().at(-1)).toBe('close AB123/001');
    await expectCommandExports(installed.tc08, { cwd: home, env });
  });
}

test('the command serves its page and publishes to a broker', async ({ home }) => {
  test.skip(!isInstalled('mosquitto'), 'mosquitto is not installed.');
  const broker = await Mosquitto.start();
  try {
    const [seen, port] = [await broker.watch(), await freePort()];
    const feeds = ['--serve', String(port), '--mqtt', `${broker.url}/oven`];
    start(installed.tc08, [...RECORD, '--simulate', ...feeds], home, { HOME: home });
    await expect.poll(() => seen.texts('oven/readings').length).toBeGreaterThan(0);
    expect(await (await fetch(`http://127.0.0.1:${port}/`)).text()).toContain('live.js');
  } finally {
    await broker.close();
  }
});

test('the command gives its exit codes and messages, and nothing else', ({ home }) => {
  const tc08 = (...args: string[]) => spawnSync(installed.tc08, args, { cwd: home, env: {}, encoding: 'utf8' });
  expect(tc08('--version')).toMatchObject({ status: 0, stdout: `${VERSION}\n`, stderr: '' });
  expect(tc08('record')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^tc08: .*--out/) });
  expect(tc08('info', 'no such.tc08')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^tc08: .*no such\.tc08.*\n$/),
  });
});
