import { execFile, spawn } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serveFeed } from '../../src-main/feed/http/server';
import { Present } from '../../src-main/feed/present';
import { isInstalled } from '../../src-main/feed/testing/mosquitto';
import { servedStation } from '../../src-main/feed/testing/served';
import { readAll } from '../../src-main/testing/recordings';
import { tempFolder } from '../../src-main/testing/temp';

const run = promisify(execFile);
const NAME = 'Tür, "top"';
const TOKEN = 'a-token-for-the-test';
const env = { ...process.env, TC08_FEED_TOKEN: TOKEN, PYTHONUTF8: '1' };

const EXAMPLES = {
  python3: async (port: number) => ['python3', join(__dirname, 'latest.py'), `http://127.0.0.1:${port}`],
  cc: async (port: number) => {
    const program = join(tempFolder(), 'latest');
    await run('cc', ['-std=c99', '-Wall', '-Wextra', '-Werror', '-o', program, join(__dirname, 'latest.c')]);
    return [program, '127.0.0.1', String(port)];
  },
};

describe.each(Object.entries(EXAMPLES))('the example for %s', (tool, prepare) => {
  it.runIf(isInstalled(tool))('prints the reading, its absence, and why it cannot', async () => {
    const { station, clock, simulator, serial, path, feed } = await servedStation({ channels: [`1=K:${NAME}`] }, TOKEN);
    const [program, ...args] = await prepare(feed.port);
    const read = async (token = TOKEN) =>
      (await run(program!, args, { env: { ...env, TC08_FEED_TOKEN: token } })).stdout;
    await station.start({ path });
    await clock.advance(3000);
    const { times, values } = readAll(path).channels[NAME]!;
    const time = new Date(times.at(-1)!).toISOString();
    expect(await read()).toContain(`${time} ${NAME}: ${values.at(-1)!.toFixed(2)} °C (simulated)\n`);
    simulator.unplug(serial);
    await clock.advance(1000);
    expect(await read()).toContain(`${NAME}: disconnected`);
    await expect(read('wrong')).rejects.toThrow('needs its token');
    await feed.close();
    await expect(read()).rejects.toThrow('Turn on the feed');
  });
});

it.runIf(isInstalled('python3'))('follows every scan in Python, across a break in the feed', async () => {
  const { station, clock, path, feed } = await servedStation({}, TOKEN);
  await station.start({ path });
  const [program, ...args] = await EXAMPLES.python3(feed.port);
  const child = spawn(program!, [...args, '--follow'], { env });
  onTestFinished(() => void child.kill());
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (output += text));
  const printed = () => [...output.matchAll(/^(\S+) Oven:/gm)].map(([, time]) => Date.parse(time!));
  await expect.poll(() => clock.advance(1000).then(() => printed().length)).toBeGreaterThan(0);

  await feed.close();
  await clock.advance(5000);
  const options = { host: '127.0.0.1', port: feed.port, token: TOKEN, onError: console.error };
  onTestFinished((await serveFeed(new Present(station), options)).close);
  await expect.poll(printed).toEqual(readAll(path).channels.Oven!.times.filter((time) => time >= printed()[0]!));
});
