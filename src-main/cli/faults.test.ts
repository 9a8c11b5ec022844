// Real faults, done to a real `tc08 record` through koffi. How quickly it recovers is measured in bench/.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startTc08, tc08 } from '../testing/cli';
import { readAll, stepsOf } from '../testing/recordings';
import { StandIn } from '../testing/stand-in';
import { expectUnbrokenStreams } from '../testing/unbroken';
import { tempFolder } from '../testing/temp';

async function recording({
  serials,
  controls = {},
  flags = [],
  folder = tempFolder(),
}: { serials?: string[]; controls?: Record<string, string | number>; flags?: string[]; folder?: string } = {}) {
  const standIn = new StandIn(tempFolder(), serials);
  for (const [control, value] of Object.entries(controls)) standIn.set(control, value);
  const path = join(folder, 'run.tc08');
  const options = { env: standIn.env, cwd: tempFolder() };
  const running = startTc08(
    ['record', '--out', path, '--channel', '1=K:Oven', '--interval', '200ms', ...flags],
    options,
  );
  const name = serials ? `${serials[0]} Oven` : 'Oven';
  const moreScans = async (count: number, file = path) => {
    const stored = () => readAll(file).channels[name]!.values.length;
    await expect.poll(stored).toBeGreaterThanOrEqual(0);
    await expect.poll(stored).toBeGreaterThanOrEqual(stored() + count);
  };
  const stop = async (file = path) => {
    running.child.kill('SIGTERM');
    expect((await running.done).code).toBe(0);
    const { events, ...rest } = readAll(file);
    expect(events.pop()).toMatchObject({ kind: 'stop', message: expect.stringContaining('SIGTERM') });
    return { events, ...rest };
  };
  const told = (text: RegExp) => expect.poll(() => running.output.stderr).toMatch(text);
  await moreScans(3);
  return { ...running, standIn, path, folder, options, moreScans, stop, told };
}

function isRunning(pid: number) {
  return existsSync(`/proc/${pid}/stat`) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
}

test('an unplugged unit is found again by serial, as one gap, while the other carries on', async () => {
  const { standIn, moreScans, stop, told } = await recording({ serials: ['AA111/001', 'BB222/002'] });
  standIn.plug(['BB222/002']);
  await told(/AA111\/001 is disconnected/);
  standIn.plug(['CC333/003', 'BB222/002', 'AA111/001']);
  await told(/AA111\/001 is back/);
  await moreScans(3);
  const { channels, events } = await stop();
  expect(events).toMatchObject([{ kind: 'gap', stream: 'AA111/001' }]);
  expectUnbrokenStreams(channels['AA111/001 Oven']!, events);
  expectUnbrokenStreams(channels['BB222/002 Oven']!, []);
  expect(standIn.calls()).toContain('close CC333/003');
});

test.each(['crash', 'hang', 'silent'])('the library is replaced after a %s, with one gap', async (fault) => {
  const { standIn, moreScans, stop, told } = await recording();
  const first = standIn.hostPid();
  standIn.set('fault', fault);
  await told(/is back/);
  await moreScans(3);
  expect(isRunning(first)).toBe(false);
  const { channels, events } = await stop();
  expect(events).toMatchObject([{ kind: 'gap' }]);
  expectUnbrokenStreams(channels.Oven!, events);
});

test('a crash in close_unit still ends in a clean file and exit 0', async () => {
  const { standIn, stop, folder } = await recording();
  standIn.set('fault', 'crash-on-close');
  expect(await stop()).toMatchObject({ info: { finished: true }, events: [] });
  expect(readdirSync(folder)).toEqual(['run.tc08']);
});

test('a library that crashes whenever an unwanted unit is closed still records the wanted one', async () => {
  const standIn = new StandIn(tempFolder(), ['AA111/001', 'BB222/002']);
  standIn.set('fault', 'crash-on-close');
  const cwd = tempFolder();
  const line = 'record --out run.tc08 --channel 1=K:Oven --device BB222/002 --interval 200ms --duration 600ms';
  expect((await tc08(line.split(' '), { cwd, env: standIn.env })).code).toBe(0);
  expect(readAll(join(cwd, 'run.tc08')).channels.Oven!.values).toEqual([100, 100.25, 100.5, 100.75]);
});

test('the counter wraps with no scan lost', async () => {
  const { moreScans, stop } = await recording({ controls: { 'counter-start': 2 ** 31 - 500 } });
  await moreScans(5);
  const { channels, events } = await stop();
  expect(events).toEqual([]);
  expectUnbrokenStreams(channels.Oven!, []);
  for (const step of stepsOf(channels.Oven!.times)) expect(Math.abs(step - 200)).toBeLessThanOrEqual(51);
});

test('after kill -9 the unit is closed, and --resume goes on in the same file', async () => {
  const { child, standIn, path, options } = await recording();
  const before = readAll(path).channels.Oven!.values;
  child.kill('SIGKILL');
  await expect.poll(() => isRunning(standIn.hostPid())).toBe(false);
  expect(standIn.calls().at(-1)).toBe('close AB123/001');

  expect((await tc08(['record', '--out', path, '--resume', '--duration', '600ms'], options)).code).toBe(0);
  const { channels, events, info } = readAll(path);
  expect(channels.Oven!.values.slice(0, before.length)).toEqual(before);
  expect(events).toMatchObject([{ kind: 'gap', data: { cause: 'interrupted' } }]);
  expectUnbrokenStreams(channels.Oven!, events);
  expect(info.finished).toBe(true);
});

test('a hung library does not outlive a killed parent', async () => {
  const { child, standIn } = await recording();
  standIn.set('fault', 'hang');
  await expect.poll(() => existsSync(join(standIn.folder, 'fault'))).toBe(false);
  child.kill('SIGKILL');
  await expect.poll(() => isRunning(standIn.hostPid())).toBe(false);
});

test('a second writer is told, and the first is undisturbed by it, by info and by export', async () => {
  const { path, options, moreScans, stop } = await recording();
  for (const flags of [['--resume'], ['--simulate', '--channel', '1=K', '--force']]) {
    expect(await tc08(['record', '--out', path, ...flags], options)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/being recorded by another program/),
    });
  }
  expect((await tc08(['info', path], options)).stdout).toMatch(/still being recorded/);
  expect((await tc08(['export', path, '--out', 'live.csv'], options)).code).toBe(0);
  await moreScans(2);
  const { channels, events } = await stop();
  expect(events).toEqual([]);
  expectUnbrokenStreams(channels.Oven!, []);
});

describe('when the file cannot be written', () => {
  const limitFileSize = (pid: number | undefined, bytes: string) =>
    execFileSync('prlimit', [`--pid=${pid}`, `--fsize=${bytes}:`]);

  test('readings are held, and written when the fault clears', async () => {
    const { child, moreScans, stop, told } = await recording();
    limitFileSize(child.pid, '1');
    await told(/WARNING: Cannot write.*held in memory/);
    limitFileSize(child.pid, 'unlimited');
    await told(/can be written again/);
    await moreScans(2);
    const { channels, events } = await stop();
    expect(events).toEqual([]);
    expectUnbrokenStreams(channels.Oven!, []);
  });

  test('a disk that fills is warned of ahead, and named', async ({ skip }) => {
    const folder = tempFolder();
    if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=4m', 'tmpfs', folder]).status !== 0)
      skip('mounting a small disk needs root');
    onTestFinished(() => void spawnSync('umount', ['--lazy', folder]));
    const { moreScans, stop, told } = await recording({ folder });
    await told(/nearly full/);
    expect(() => writeFileSync(join(folder, 'filler'), Buffer.alloc(5e6))).toThrow(/ENOSPC/);
    await told(/the disk is full/);
    rmSync(join(folder, 'filler'));
    await told(/can be written again/);
    await moreScans(2);
    expectUnbrokenStreams((await stop()).channels.Oven!, []);
  });

  test('the run moves to the fallback folder', async () => {
    const fallback = tempFolder();
    const folder = join(tempFolder(), 'share');
    mkdirSync(folder);
    const { moreScans, stop, told } = await recording({ folder, flags: ['--fallback', fallback] });
    rmSync(folder, { recursive: true });
    await told(/share has gone[^]*was moved to/);
    await moreScans(2, join(fallback, 'run.tc08'));
    expectUnbrokenStreams((await stop(join(fallback, 'run.tc08'))).channels.Oven!, []);
  });

  test('a stop rescues the readings, says where, and exits 1', async () => {
    const { child, done, folder, options, told } = await recording();
    rmSync(folder, { recursive: true });
    await told(/has gone/);
    child.kill('SIGINT');
    expect(await done).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`moved to ${join(options.cwd, 'run.tc08')}`),
    });
    expectUnbrokenStreams(readAll(join(options.cwd, 'run.tc08')).channels.Oven!, []);
  });
});
