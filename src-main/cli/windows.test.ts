// The command on Windows' own Node, under Wine, through koffi and a DLL: `npm run test:windows`.
// Wine's file locks are not Linux's, so this side reads a recording only while no Windows program has it open.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, Mosquitto } from '../feed/testing/mosquitto';
import { makeCertificate, webhookServer } from '../testing/alarm-servers';
import { python } from '../testing/python';
import { readAll } from '../testing/recordings';
import { compileStandIn, FOR_WINDOWS, StandIn } from '../testing/stand-in';
import { tempFolder } from '../testing/temp';
import { expectUnbrokenStreams } from '../testing/unbroken';
import { startOnWindows, WINDOWS_NODE, windowsPath } from '../testing/wine';

const OVEN = ['--channel', '1=K:Étuve', '--interval', '200ms'];
const RUN = 'essai n° 1.tc08';

function bench() {
  const cwd = join(tempFolder(), 'Mesures de Zoë 温度');
  mkdirSync(cwd);
  const standIn = new StandIn(tempFolder());
  copyFileSync(compileStandIn([FOR_WINDOWS]), join(cwd, 'usbtc08.dll'));
  const env = {
    TC08_DRIVER: windowsPath(join(cwd, 'usbtc08.dll')),
    TC08_STAND_IN: windowsPath(standIn.folder),
    XDG_STATE_HOME: windowsPath(standIn.folder),
  };
  const start = (...args: string[]) => startOnWindows(args, { cwd, env });
  const run = async (...args: string[]) => {
    const result = await start(...args).done;
    expect(result).toMatchObject({ code: 0 });
    return result;
  };
  const rows = (name: string) => readFileSync(join(cwd, name), 'utf8').trim().split(/\r?\n/).slice(1);
  return {
    cwd,
    standIn,
    start,
    run,
    rows,
    out: windowsPath(join(cwd, RUN)),
    read: (name = RUN) => readAll(join(cwd, name)),
  };
}

test('records with a growing CSV, makes every export, and imports its own', async (context) => {
  const { cwd, run, rows, out, read, standIn } = bench();
  const { stderr } = await run('record', '--out', out, ...OVEN, '--duration', '2s', '--live-csv', '--export', 'xlsx');
  expect(stderr).not.toContain('sleep cannot be held off');
  expect(standIn.calls().at(-1)).toBe('close AB123/001');
  const oven = read().channels['Étuve']!;
  expectUnbrokenStreams(oven, []);

  await run('export', out, '--out', 'résultat 1.csv');
  await run('export', RUN, '--out', 'résultat 2.csv', '--layout', 'picolog');
  await run('export', RUN, '--out', 'résultat 3.h5');
  await run('import', 'résultat 1.csv', '--out', 'relu à neuf.tc08');
  await run('verify', RUN);
  const live = readdirSync(cwd).find((name) => name.startsWith('essai') && name.endsWith('.csv'))!;
  expect(rows(live)).toEqual(rows('résultat 1.csv'));
  // PicoLog's layout has a row for each second.
  expect(rows('résultat 2.csv').at(-1)).toContain(String(oven.values.at(-1)));
  expect(read('relu à neuf.tc08').channels['Étuve']).toEqual(oven);
  const cells = 'answer([cell.value for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row])';
  expect(python(context, 'openpyxl', join(cwd, 'essai n° 1.xlsx'), cells)).toEqual(expect.arrayContaining(oven.values));
  const sets =
    'found = []\nh5py.File(path).visititems(lambda _, item: found.append(item[:].tolist()) if getattr(item, "dtype", None) in ("f4", "f8") else None)\nanswer(found)';
  expect(python(context, 'h5py', join(cwd, 'résultat 3.h5'), sets)).toContainEqual(oven.values);
  expect(readdirSync(cwd).filter((name) => /partial|-(wal|shm|lock|host)$/.test(name))).toEqual([]);
});

test('outlasts a crash of the driver; killed, it frees its unit and resumes in the same file', async () => {
  const { start, run, rows, out, read, standIn, cwd } = bench();
  const recorder = start('record', '--out', out, ...OVEN, '--live-csv');
  const saved = () =>
    readdirSync(cwd)
      .filter((name) => name.endsWith('.csv'))
      .flatMap(rows).length;
  await expect.poll(saved).toBeGreaterThan(2);
  expect(await start('record', '--out', out, '--resume').done).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('being recorded'),
  });
  standIn.set('fault', 'crash');
  await expect.poll(() => recorder.output().stderr).toMatch(/driver crashed[^]*is back/);
  await expect.poll(saved).toBeGreaterThan(saved() + 2);
  const before = saved();
  recorder.child.kill('SIGKILL');
  await expect.poll(() => standIn.calls().at(-1)).toBe('close AB123/001');

  await run('record', '--out', out, '--resume', '--duration', '1s');
  const { channels, events } = read();
  const gaps = events.filter(({ kind }) => kind === 'gap');
  expect(gaps.map(({ data }) => data!.cause)).toEqual(['disconnected', 'interrupted']);
  expectUnbrokenStreams(channels['Étuve']!, gaps);
  expect(channels['Étuve']!.times.filter((time) => time <= gaps[1]!.time).length).toBeGreaterThanOrEqual(before);
});

test('an alarm runs a program and a batch file and calls a webhook, while HTTP and MQTT serve the readings', async () => {
  const { cwd, start, out } = bench();
  const { caFile, ...tls } = makeCertificate(cwd);
  const [hook, broker, port] = [await webhookServer([], tls), await Mosquitto.start(), await freePort()];
  onTestFinished(() => (hook.close(), broker.close()));
  const seen = await broker.watch();
  writeFileSync(join(cwd, 'couper le four.cmd'), '@echo %TC08_ALARM_STATE%> batch.txt\r\n');
  const write = 'fs.writeFileSync(process.argv[1], process.env.TC08_ALARM_NAME + process.argv[2])';
  const alarmActions = [
    { id: 'node', type: 'program', path: WINDOWS_NODE, args: ['-e', write, 'reçu 1.txt', ' "&" %PATH%'] },
    { id: 'batch', type: 'program', path: 'cmd.exe', args: ['/c', windowsPath(join(cwd, 'couper le four.cmd'))] },
    { id: 'hook', type: 'webhook', url: hook.url, caFile: windowsPath(caFile) },
  ];
  const when = { type: 'high', channel: 'AB123/001:1', limit: 100.3 };
  const settings = {
    version: 1,
    converter: 'usb',
    intervalMs: 200,
    temperatureUnit: 'C',
    units: { 'AB123/001': { mainsHz: 50, channels: { 1: { type: 'K', name: 'Étuve' } } } },
    alarms: [{ id: 'hot', name: 'Trop chaud à l’étuve', when, actions: alarmActions.map(({ id }) => id) }],
    alarmActions,
  };
  // As PowerShell 5 saves it.
  writeFileSync(join(cwd, 'réglages.json'), `\uFEFF${JSON.stringify(settings)}`, 'utf16le');
  start('record', '--out', out, '--settings', 'réglages.json', '--serve', String(port), '--mqtt', `${broker.url}/four`);

  const written = (name: string) => existsSync(join(cwd, name)) && readFileSync(join(cwd, name), 'utf8').trim();
  await expect.poll(() => written('reçu 1.txt')).toBe('Trop chaud à l’étuve "&" %PATH%');
  await expect.poll(() => written('batch.txt')).toBe('active');
  await expect.poll(() => hook.calls).toMatchObject([{ body: { name: 'Trop chaud à l’étuve', recording: RUN } }]);
  await expect
    .poll(() =>
      seen
        .json('four/readings')
        .slice(0, 2)
        .map(({ channels }) => channels[0].value),
    )
    .toEqual([100, 100.25]);
  const latest = await (await fetch(`http://127.0.0.1:${port}/api/latest`)).json();
  expect(latest).toMatchObject({ simulated: false, channels: [{ name: 'Étuve', state: 'ok' }, {}] });
});

test('the doctor finds the unit, and passes on no advice to reinstall', async () => {
  const { run } = bench();
  const { stdout } = await run('doctor');
  expect(stdout).toMatch(/System: +Windows_NT[^]*Unit: +AB123\/001/);
  expect(stdout).not.toContain('npm');
});
