import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { freePort, isInstalled, Mosquitto, PASSWORD } from '../../feed/testing/mosquitto';
import { servedStation, subscribe, timesOf } from '../../feed/testing/served';
import { startTc08, tc08 } from '../../testing/cli';
import { readAll } from '../../testing/recordings';
import { tempFolder } from '../../testing/temp';

const RECORD = ['record', '--out', 'run.tc08'];
const NEW = [...RECORD, '--simulate', '--channel', '1=K:Oven', '--interval', '200ms'];

it('refuses a port in use, or a wrong address, before any file is made', async () => {
  const cwd = tempFolder();
  const { port } = (await servedStation()).feed;
  expect(await tc08([...NEW, '--serve', String(port)], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(`^tc08: .*port ${port}.*already in use.*\n$`),
  });
  expect(await tc08([...NEW, '--serve', '0', '--mqtt', 'localhost'], { cwd })).toMatchObject({ code: 2 });
  expect(readdirSync(cwd)).toEqual([]);
});

it.runIf(isInstalled('mosquitto'))('misses nothing on either feed across a kill and a resume', async () => {
  const broker = await Mosquitto.start({ secure: true });
  onTestFinished(() => broker.close());
  const seen = await broker.watch();
  const [cwd, state, port] = [tempFolder(), tempFolder(), await freePort()];
  const env = {
    XDG_STATE_HOME: state,
    TC08_MQTT_USERNAME: 'rig',
    TC08_MQTT_PASSWORD: PASSWORD,
    TC08_MQTT_CA: broker.caFile,
  };
  const feeds = ['--serve', String(port), '--mqtt', `${broker.url}/lab/oven`];
  const url = `http://127.0.0.1:${port}/api/events`;

  const first = startTc08([...NEW, '--formula', 'Double=[Oven] * 2', ...feeds], { cwd, env });
  await expect.poll(() => seen.texts('lab/oven/readings').length).toBeGreaterThan(2);
  const before = await subscribe(`${url}?from=0`);
  await broker.stop();
  const count = seen.texts('lab/oven/readings').length;
  await expect.poll(() => before.events.length).toBeGreaterThan(count + 5);
  first.child.kill('SIGKILL');
  await first.done;

  await broker.start();
  const second = startTc08([...RECORD, '--resume', ...feeds], { cwd, env });
  await expect.poll(() => second.output.stderr).toContain('Serving live data');
  const after = await subscribe(url, before.events.at(-1)!.id);
  await expect.poll(() => after.events.length).toBeGreaterThan(3);
  second.child.kill('SIGTERM');
  const { code, stderr } = await second.done;
  expect(code).toBe(0);

  const { times } = readAll(join(cwd, 'run.tc08')).channels.Oven!;
  await expect.poll(() => [...new Set(timesOf(seen.json('lab/oven/readings')))]).toEqual(times);
  await expect.poll(() => timesOf([...before.events, ...after.events].map(({ data }) => data))).toEqual(times);
  expect(after.events.filter(({ event }) => event)).toEqual([]);
  const [oven, , double] = seen.json('lab/oven/readings').at(-1).channels;
  expect(double).toMatchObject({ name: 'Double', value: expect.closeTo(2 * oven.value, 3) });
  const kept = readdirSync(join(state, 'tc08')).map((name) => readFileSync(join(state, 'tc08', name)));
  expect([first.output.stderr, stderr, readFileSync(join(cwd, 'run.tc08')), ...kept].join()).not.toContain(PASSWORD);
});

it.runIf(isInstalled('mosquitto'))('is announced as offline when it dies', async () => {
  const broker = await Mosquitto.start();
  onTestFinished(() => broker.close());
  const seen = await broker.watch();
  const cwd = tempFolder();
  const { child } = startTc08([...NEW, '--mqtt', `${broker.url}/rig`], { cwd, env: { XDG_STATE_HOME: cwd } });
  await expect.poll(() => seen.texts('rig/state')).toEqual(['online']);
  child.kill('SIGKILL');
  await expect.poll(() => seen.texts('rig/state')).toEqual(['online', 'offline']);
});
