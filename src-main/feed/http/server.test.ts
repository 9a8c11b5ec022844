import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readAll } from '../../testing/recordings';
import { Present } from '../present';
import { isInstalled, TOOLS_ENV } from '../testing/mosquitto';
import { raiseAlarm, servedStation, subscribe, timesOf, goOnIn } from '../testing/served';
import { parseAddress } from './access';
import { serveFeed } from './server';

const AWKWARD = '=Tür "A", \\ <b>';

describe('the present', () => {
  it('gives the recorded reading in the display unit, marked as simulated', async () => {
    const { station, clock, path, json } = await servedStation({ settings: { temperatureUnit: 'F' } });
    await station.start({ path });
    await clock.advance(5000);
    const { times, values } = readAll(path).channels.Oven!;
    const latest = await json('/api/latest');
    expect(latest).toMatchObject({ time: new Date(times.at(-1)!).toISOString(), simulated: true });
    const value = expect.closeTo((values.at(-1)! * 9) / 5 + 32, 3);
    expect(latest.channels[0]).toEqual({ name: 'Oven', unit: '°F', value, state: 'ok' });
    expect((await json('/api/status')).recording).toMatchObject({ file: 'run.tc08', scans: times.length });
  });

  it('gives no value before the first scan, for a stale reading, or for a lost unit', async () => {
    const { clock, simulator, serial, json, ask } = await servedStation();
    const oven = async () => (await json('/api/latest')).channels[0];
    expect(await oven()).toMatchObject({ value: null, state: 'waiting' });
    await clock.advance(3000);
    clock.freeze(4000);
    expect(await oven()).toMatchObject({ value: null, state: 'missing' });
    simulator.unplug(serial);
    await clock.advance(2000);
    expect(await oven()).toMatchObject({ value: null, state: 'disconnected' });
    expect((await ask('/api/latest.csv')).text).toContain(',Oven,°C,,disconnected,true\r\n');
    const { text } = await ask('/metrics');
    expect(text).toContain('tc08_channel_ok{channel="Oven"} 0\n');
    expect(text).not.toContain('tc08_reading{');
  });

  it('lists an alarm until it clears', async () => {
    const { station, json } = await servedStation();
    raiseAlarm(station);
    raiseAlarm(station, 'acknowledged');
    expect((await json('/api/alarms')).alarms).toMatchObject([{ name: 'Too hot', state: 'acknowledged' }]);
    raiseAlarm(station, 'cleared');
    raiseAlarm(station, 'acknowledged');
    expect((await json('/api/status')).alarms).toEqual([]);
  });

  it('keeps a name as text in CSV', async () => {
    const { ask } = await servedStation({ channels: [`1=K:${AWKWARD}`] });
    expect((await ask('/api/latest.csv')).text.split('\r\n').slice(0, 2)).toEqual([
      'time,name,unit,value,state,simulated',
      `,"'=Tür ""A"", \\ <b>",°C,,waiting,true`,
    ]);
  });

  it.runIf(isInstalled('promtool'))('gives metrics that promtool accepts, whatever the names', async () => {
    const { station, clock, ask, json } = await servedStation({ channels: [`1=K:${AWKWARD}`] });
    await clock.advance(3000);
    raiseAlarm(station, 'active', 'Two\nlines"} 1');
    const { text } = await ask('/metrics');
    const { value } = (await json('/api/latest')).channels[0];
    expect(text).toContain(`tc08_reading{channel="=Tür \\"A\\", \\\\ <b>",unit="°C",simulated="true"} ${value}\n`);
    expect(text).toContain('name="Two\\nlines\\"} 1"');
    execFileSync('promtool', ['check', 'metrics'], { input: text, stdio: 'pipe', env: TOOLS_ENV });
  });
});

describe('a range', () => {
  it('pages through every scan of two units, across a change of file', async () => {
    const { station, clock, path, json } = await servedStation({ units: 2 });
    await station.start({ path });
    await clock.advance(10_000);
    await goOnIn(station, `${path}2`);
    await clock.advance(10_000);
    const scans = [];
    for (let next = '/api/readings?limit=7'; next;) {
      const page = await json(next);
      expect(page.scans.length).toBeLessThanOrEqual(7);
      scans.push(...page.scans);
      next = page.next;
    }
    for (const name of ['SIM00/001 Oven', 'SIM00/002 Oven']) {
      const [first, second] = [path, `${path}2`].map((file) => readAll(file).channels[name]!);
      expect(timesOf(scans, name)).toEqual([...first!.times, ...second!.times]);
      const values = scans.flatMap(({ channels }) => channels).filter((reading) => reading.name === name);
      expect(values.map(({ value }) => value)).toEqual(
        [...first!.values, ...second!.values].map((value) => expect.closeTo(value, 4)),
      );
    }
  });

  it('includes both ends, takes an offset, and links the next page of CSV', async () => {
    const { station, clock, path, json, ask } = await servedStation();
    await station.start({ path });
    await clock.advance(10_000);
    const { times } = readAll(path).channels.Oven!;
    const from = new Date(times[2]! + 3_600_000).toISOString().replace('Z', '+01:00');
    const query = `from=${from}&to=${times[5]}&channel=Oven`;
    expect(timesOf((await json(`/api/readings?${query}`)).scans)).toEqual(times.slice(2, 6));
    const { headers } = await ask(`/api/readings.csv?${query}&limit=3`);
    const rest = await ask(/<(.*)>/.exec(String(headers.link))![1]!);
    expect(rest.text.trim().split('\r\n').slice(1)).toEqual([
      expect.stringContaining(new Date(times[5]!).toISOString()),
    ]);
    expect(rest.headers.link).toBeUndefined();
  });

  it('reduces to few points that keep the extremes and the gaps', async () => {
    const { station, clock, simulator, serial, path, json } = await servedStation({ pollMs: 1000 });
    await station.start({ path });
    await clock.advance(60_000);
    simulator.unplug(serial);
    await clock.advance(30_000);
    simulator.plugIn(serial);
    await clock.advance(60_000);
    const { values } = readAll(path).channels.Oven!;
    const { channels } = await json('/api/reduced?last=1h&points=10&channel=Oven');
    const { points } = channels[0] as { points: { min: number; max: number; afterGap: boolean }[] };
    expect(points.length).toBeLessThanOrEqual(11);
    expect(Math.max(...points.map(({ max }) => max))).toBeCloseTo(Math.max(...values), 4);
    expect(Math.min(...points.map(({ min }) => min))).toBeCloseTo(Math.min(...values), 4);
    expect(points.filter(({ afterGap }) => afterGap)).toHaveLength(1);
  });

  it('refuses a wrong query, naming the cause', async () => {
    const { ask } = await servedStation();
    for (const [path, cause] of Object.entries({
      '/api/readings?limit=1000000': 'from 1 to 1000',
      '/api/readings?from=2026-02-30T00:00:00Z': 'must be a time',
      '/api/readings?from=2026-01-05T08:00:00': 'must be a time',
      '/api/readings?to=99999999999999999999': 'must be a time',
      '/api/readings?from=2&to=1': 'later than',
      '/api/readings?form=1': 'Unknown parameter',
      '/api/readings?channel=Kiln': 'No channel is named',
      '/api/reduced?points=0': 'from 1 to 2000',
      '/api/reduced?last=soon': 'length of time',
      '/api/events?after=nonsense': 'not an event id',
    }))
      expect(await ask(path), path).toMatchObject({ status: 400, text: expect.stringContaining(cause) });
    expect((await ask('/api/reduced?to=5&last=9999999999999999d')).status).toBe(200);
    expect((await ask('/../package.json')).status).toBe(404);
  });
});

describe('access', () => {
  it('is read-only, and closed to other hosts and origins', async () => {
    const { ask, feed } = await servedStation();
    const own = await ask('/api/latest', { host: `localhost:${feed.port}`, origin: `http://localhost:${feed.port}` });
    expect(own.status).toBe(200);
    expect(Object.keys(own.headers).filter((name) => name.startsWith('access-control'))).toEqual([]);
    for (const headers of [
      { host: 'other.test' },
      { host: `127.0.0.1.other.test:${feed.port}` },
      { origin: 'http://other.test' },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' },
    ])
      expect((await ask('/api/latest', headers)).status).toBe(403);
    for (const method of ['POST', 'DELETE', 'OPTIONS']) expect((await ask('/api/latest', {}, method)).status).toBe(405);
  });

  it('asks for the token on every route with data', async () => {
    const token = 'sixteen-letters!';
    const { ask } = await servedStation({}, token);
    for (const path of ['/api/latest', '/api/status', '/api/events', '/api/readings.csv', '/metrics']) {
      expect((await ask(path)).status).toBe(401);
      expect((await ask(path, { authorization: 'Bearer sixteen-letters?' })).status).toBe(401);
    }
    expect((await ask('/metrics', { authorization: `Bearer ${token}` })).status).toBe(200);
    expect((await ask(`/api/readings?token=${token}`)).status).toBe(200);
  });

  it('will not serve the network without a good token', async () => {
    const { station } = await servedStation();
    const options = { host: '0.0.0.0', port: 0, onError: () => undefined };
    await expect(serveFeed(new Present(station), options)).rejects.toThrow('needs a token');
    await expect(serveFeed(new Present(station), { ...options, token: 'short' })).rejects.toThrow('at least 16');
  });

  it('reads addresses', () => {
    expect(['8008', 'localhost:1', '[::1]:2'].map(parseAddress)).toEqual([
      { host: '127.0.0.1', port: 8008 },
      { host: '127.0.0.1', port: 1 },
      { host: '::1', port: 2 },
    ]);
    for (const text of ['', 'http', '65536', ':80', 'lab:80']) expect(() => parseAddress(text)).toThrow('not a port');
  });
});

describe('greedy clients', () => {
  it('get one range at a time on a connection, while the others are served', async () => {
    const { station, clock, path, feed, ask } = await servedStation();
    await station.start({ path });
    await clock.advance(5000);
    const socket = connect(feed.port, '127.0.0.1').setEncoding('utf8');
    onTestFinished(() => void socket.destroy());
    await once(socket, 'connect');
    let answers = '';
    socket
      .on('data', (text) => (answers += text))
      .write('GET /api/readings HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(20));
    await expect.poll(() => answers.match(/HTTP\/1.1 \d+/g)).toHaveLength(20);
    expect(answers.match(/HTTP\/1.1 200/g)).toHaveLength(1);
    expect((await ask('/api/readings')).status).toBe(200);
  });

  it('get no more than 32 event streams, and a seat is free again when one leaves', async () => {
    const { feed, ask } = await servedStation();
    const clients = await Promise.all(Array.from({ length: 33 }, () => subscribe(`${feed.url}api/events`)));
    expect(clients.filter(({ status }) => status === 503)).toHaveLength(1);
    expect((await ask('/api/latest')).status).toBe(200);
    clients.find(({ status }) => status === 200)!.leave();
    await expect.poll(async () => (await subscribe(`${feed.url}api/events`)).status).toBe(200);
  });
});
