import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bundlePath } from '../bundle-path';
import { makeRecording } from '../testing/recordings';
import { StandIn } from '../testing/stand-in';
import { tempFolder } from '../testing/temp';
import { openRecording, type Recording, type RowOptions } from './recording';

const STREAM = 'for await (const scan of unit.stream())';

test.each([
  ['closes', 'await driver.close()', 0],
  ['forgets to close', 'await unit.readSingle()', 0],
  ['abandons a stream', 'await unit.stream().next()', 0],
  ['throws', `${STREAM} throw new Error('oops')`, 1],
  ['calls exit', `${STREAM} process.exit(3)`, 3],
  ['is interrupted', `${STREAM} process.kill(process.pid, 'SIGINT')`, 'SIGINT'],
  ['is killed', `${STREAM} process.kill(process.pid, 'SIGKILL')`, 'SIGKILL'],
  ['exits during an open', 'await unit.close(); await driver.openUnit({ onProgress: () => process.exit(4) })', 4],
])('a script that %s ends by itself, and its unit is closed', async (_, ending, exit) => {
  const standIn = new StandIn(tempFolder());
  standIn.set('open-ms', 150);
  const script = `import { openDriver } from 'tc08-recorder';
    const driver = await openDriver();
    const unit = await driver.openUnit();
    await unit.configure({ mainsHz: 50, channels: { 1: 'K' } });
    ${ending}`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], {
    env: { ...process.env, ...standIn.env },
    stdio: 'ignore',
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [code, signal] = await once(child, 'exit');
  expect(signal ?? code).toBe(exit);
  await expect.poll(() => standIn.calls().at(-1)).toBe('close AB123/001');
});

test('the types check for a program that has no other package, and hide the internals', () => {
  const folder = tempFolder();
  const installed = join(folder, 'node_modules', 'tc08-recorder');
  cpSync(bundlePath('types'), join(installed, 'dist', 'types'), { recursive: true });
  cpSync('package.json', join(installed, 'package.json'));
  writeFileSync(
    join(folder, 'main.mts'),
    `import { emfFromTemperature, openDriver, Simulator } from 'tc08-recorder';
    const unit = (await (await openDriver({ simulate: new Simulator({ units: 2 }) })).openUnit())!;
    for await (const { channels } of unit.stream()) if (channels[1]?.state === 'ok') emfFromTemperature('K', channels[1].value);
    // @ts-expect-error A reading may have no value.
    emfFromTemperature('K', (await unit.readSingle()).channels[1]!.value);
    // @ts-expect-error Internal.
    unit.link;`,
  );
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', types: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const tsc = [resolve('node_modules/typescript/bin/tsc'), '-p', folder];
  expect(execFileSync(process.execPath, tsc, { encoding: 'utf8' })).toBe('');
});

async function rowsOf(recording: Recording, options?: RowOptions) {
  const rows = [];
  for await (const row of recording.rows(options)) rows.push(row);
  return rows;
}

test('a recording gives its readings with states, by name and by range', async () => {
  const path = makeRecording(
    join(tempFolder(), 'run.tc08'),
    [{ times: [5000, 6000, 7000], channels: { Oven: [20, Infinity, NaN], Door: [1, 2, 3] } }],
    { events: [{ id: 'a', kind: 'note', time: 6000, message: 'Opened' }] },
  );
  const run = await openRecording(path);
  expect(run).toMatchObject({
    start: new Date(5000),
    durationMs: 2000,
    channels: [{ name: 'Oven', unit: '°C' }, { name: 'Door' }],
    events: [{ kind: 'note', message: 'Opened', elapsedMs: 1000, durationMs: 0 }],
  });
  expect((await rowsOf(run)).map((row) => row.readings[0])).toEqual([
    { state: 'ok', value: 20 },
    { state: 'over-range', value: null },
    { state: 'missing', value: null },
  ]);
  expect(await rowsOf(run, { channels: ['Door'], fromMs: 1000, toMs: 1000 })).toEqual([
    { time: new Date(6000), elapsedMs: 1000, readings: [{ state: 'ok', value: 2 }] },
  ]);
  await expect(rowsOf(run, { channels: ['Roof'] })).rejects.toThrow('It has: Oven, Door.');
  await expect(rowsOf(run, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
  run.close();
  await expect(rowsOf(run)).rejects.toMatchObject({ code: 'closed' });
  await expect(openRecording('package.json')).rejects.toMatchObject({ name: 'Tc08Error' });
});

test('an event in a run with no scan has no elapsed time', async () => {
  const path = makeRecording(join(tempFolder(), 'run.tc08'), [{ times: [], channels: { Oven: [] } }], {
    events: [{ id: 'a', kind: 'gap', time: 6000, end: null, message: 'Unplugged' }],
  });
  const run = await openRecording(path);
  expect(run.events).toMatchObject([{ time: new Date(6000), elapsedMs: 0 }]);
  run.close();
});
