import { once } from 'node:events';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { join, dirname } from 'node:path';
import { parser } from 'mqtt-packet';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Station } from '../../station/station';
import { readAll } from '../../testing/recordings';
import { simulatedStation } from '../../testing/simulated-station';
import { tempFolder } from '../../testing/temp';
import { Present } from '../present';
import { isInstalled, Mosquitto, PASSWORD } from '../testing/mosquitto';
import { raiseAlarm, timesOf, goOnIn } from '../testing/served';
import { parseBroker, withCredentials } from './broker';
import { Publisher } from './publisher';

async function startBroker(options?: { secure: boolean }) {
  const broker = await Mosquitto.start(options);
  onTestFinished(() => broker.close());
  return broker;
}

function publish(
  station: Station,
  url: string,
  { folder = tempFolder(), ...credentials }: Record<string, string> = {},
) {
  const told: (string | null)[] = [];
  const tell = (text: string | null) => void told.push(text);
  const broker = withCredentials(parseBroker(url), credentials);
  const publisher = new Publisher(new Present(station), { broker, folder, onConnection: tell, onWarning: tell });
  let closed: Promise<boolean> | undefined;
  const close = (waitMs = 30_000) => (closed ??= publisher.close(waitMs));
  onTestFinished(() => close(0).then(() => undefined));
  return { told, close };
}

/** QoS 1 may repeat a message. */
const distinct = <Item>(items: Item[]) => [...new Set(items)];
const recorded = (...paths: string[]) => paths.flatMap((path) => readAll(path).channels.Oven!.times);

describe.runIf(isInstalled('mosquitto'))('with Mosquitto', () => {
  it('delivers every scan and alarm in order, across an outage and a change of file', async () => {
    const broker = await startBroker();
    const seen = await broker.watch();
    const { station, clock, path } = await simulatedStation({ pollMs: 2000 });
    const { told, close } = publish(station, `${broker.url}/lab/oven`);
    await station.start({ path });
    await clock.advance(10_000);
    await expect.poll(() => timesOf(seen.json('lab/oven/readings'))).toEqual(recorded(path));
    await expect.poll(() => timesOf(seen.json('lab/oven/latest')).at(-1)).toBe(recorded(path).at(-1));

    await broker.stop();
    await expect.poll(() => told.at(-1)).toContain('nothing answers');
    raiseAlarm(station);
    await clock.advance(300_000);
    await goOnIn(station, `${path}2`);
    await clock.advance(200_000);
    await station.stop();
    raiseAlarm(station, 'cleared');
    await broker.start();
    expect(await close()).toBe(false);

    // Each file tells of the alarms that are active when it starts.
    await expect
      .poll(() => seen.json('lab/oven/alarms').map(({ state }) => state))
      .toEqual(['active', 'active', 'cleared']);
    expect(distinct(timesOf(seen.json('lab/oven/readings')))).toEqual(recorded(path, `${path}2`));
    expect(seen.json('lab/oven/readings').at(-1)).toMatchObject({
      simulated: true,
      channels: [
        { name: 'Oven', unit: '°C', value: expect.closeTo(readAll(`${path}2`).channels.Oven!.values.at(-1)!, 4) },
        {},
      ],
    });
    expect(distinct(seen.messages.map(({ qos }) => qos))).toEqual([1]);
    const newcomer = await broker.watch();
    await expect
      .poll(() => newcomer.messages.map(({ topic }) => topic).sort())
      .toEqual(['lab/oven/state', 'lab/oven/status']);
    expect(newcomer.texts('lab/oven/state')).toEqual(['offline']);
  });

  it('leaves what is unsent to the next start, and repeats nothing', async () => {
    const broker = await startBroker();
    const seen = await broker.watch();
    const { station, clock, path } = await simulatedStation();
    const [url, folder] = [`${broker.url}/rig`, tempFolder()];
    const first = publish(station, url, { folder });
    expect(() => publish(station, url, { folder })).toThrow('Give each rig its own topic');
    await station.start({ path });
    await clock.advance(5000);
    await first.close();
    await broker.stop();

    const second = publish(station, url, { folder });
    await clock.advance(5000);
    const moved = join(tempFolder(), 'run.tc08');
    await station.moveTo(dirname(moved));
    await clock.advance(5000);
    await goOnIn(station, `${moved}deleted`);
    await station.stop();
    expect(await second.close(100)).toBe(true);
    rmSync(`${moved}deleted`);
    await broker.start();

    const third = publish(station, url, { folder });
    expect(await third.close()).toBe(false);
    await expect.poll(() => timesOf(seen.json('rig/readings'))).toEqual(recorded(moved));
    expect(third.told).toContainEqual(expect.stringMatching(/have not been published.*deleted/));

    writeFileSync(join(folder, readdirSync(folder)[0]!), '[{');
    expect(publish(station, url, { folder }).told).toEqual([expect.stringContaining('is damaged')]);
  });

  it('uses TLS and a password, and names what the broker or we refuse', async () => {
    const broker = await startBroker({ secure: true });
    const seen = await broker.watch();
    const { station, clock, path } = await simulatedStation();
    await station.start({ path });
    await clock.advance(3000);
    const good = { username: 'rig', password: PASSWORD, caFile: broker.caFile };
    const attempts = {
      untrusted: publish(station, `${broker.url}/lab/a`, { ...good, caFile: '' }),
      wrong: publish(station, `${broker.url}/lab/b`, { ...good, password: 'not-the-one' }),
      closed: publish(station, `${broker.url}/lab/closed`, good),
      right: publish(station, `${broker.url}/lab/oven`, good),
    };
    await expect.poll(() => timesOf(seen.json('lab/oven/readings'))).toEqual(recorded(path));
    await expect.poll(() => attempts.untrusted.told).toEqual([expect.stringContaining('not trusted')]);
    await expect.poll(() => attempts.wrong.told).toEqual([expect.stringContaining('user name or password')]);
    await expect.poll(() => attempts.closed.told).toEqual([expect.stringContaining('may not publish')]);
    expect(attempts.wrong.told[0]).not.toContain('not-the-one');
    vi.stubEnv('SSL_CERT_FILE', broker.caFile);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect.poll(() => attempts.untrusted.told.at(-1)).toBeNull();
  });

  it('keeps to the Receive Maximum of a broker that hangs up on more', async () => {
    const broker = await startBroker();
    const seen = await broker.watch();
    let most = 0;
    const strict = createServer((socket) => {
      const onward = connect(broker.port, '127.0.0.1').on('error', () => socket.destroy());
      let unanswered = 0;
      const count = (from: Socket, kind: string, step: number) => {
        const packets = parser({ protocolVersion: 5 }).on('packet', ({ cmd }) => {
          if (cmd === kind) most = Math.max(most, (unanswered += step));
          if (unanswered > 10) socket.destroy();
        });
        from.on('data', (bytes) => packets.parse(bytes));
      };
      count(socket, 'publish', 1);
      count(onward, 'puback', -1);
      socket
        .on('error', () => onward.destroy())
        .pipe(onward)
        .pipe(socket);
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void strict.close());
    await once(strict, 'listening');
    const { station, clock, path } = await simulatedStation({ pollMs: 2000 });
    await station.start({ path });
    await clock.advance(80_000);
    const { close } = publish(station, `mqtt://127.0.0.1:${(strict.address() as AddressInfo).port}/rig`);
    await station.stop();
    expect([await close(10_000), most <= 10]).toEqual([false, true]);
    await expect.poll(() => timesOf(seen.json('rig/readings'))).toEqual(recorded(path));
  });

  it('falls back to MQTT 3.1.1', async () => {
    const broker = await startBroker();
    const seen = await broker.watch();
    const old = createServer((socket) => {
      socket.on('error', () => socket.destroy());
      socket.once('data', (hello) => {
        const unacceptableVersion = Buffer.from([0x20, 2, 0, 1]);
        if (hello[hello.indexOf('MQTT') + 4] === 5) return void socket.end(unacceptableVersion);
        const onward = connect(broker.port, '127.0.0.1').on('error', () => socket.destroy());
        onward.write(hello);
        socket.pipe(onward).pipe(socket);
      });
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void old.close());
    await once(old, 'listening');
    const { station } = await simulatedStation();
    publish(station, `mqtt://127.0.0.1:${(old.address() as AddressInfo).port}/rig`);
    await expect.poll(() => seen.texts('rig/state')).toEqual(['online']);
  });
});

it('reads an address, and never repeats its password', () => {
  expect(parseBroker('mqtts://rig:p%40ss@[::1]/lab/oven%202/')).toEqual({
    protocol: 'mqtts',
    host: '::1',
    port: 8883,
    topic: 'lab/oven 2',
    name: 'mqtts://[::1]:8883/lab/oven 2',
    username: 'rig',
    password: 'p@ss',
  });
  for (const rest of ['localhost/a/+', 'localhost/#', 'localhost/$SYS', 'localhost:99999', 'localhost/%', ''])
    expect(() => parseBroker(`mqtt://rig:secret@${rest}`)).toThrow(/^(?!.*secret).*MQTT address/);
  expect(() => parseBroker('http://localhost')).toThrow('mqtt://');
  expect(() => withCredentials(parseBroker('mqtt://localhost'), { caFile: 'ca.pem' })).toThrow('not encrypted');
  expect(() => withCredentials(parseBroker('mqtts://localhost'), { caFile: 'package.json' })).toThrow(
    'not a certificate',
  );
});
