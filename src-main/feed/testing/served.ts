import { once } from 'node:events';
import { get, request as httpRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import type { Station } from '../../station/station';
import { simulatedStation } from '../../testing/simulated-station';
import { serveFeed } from '../http/server';
import { Present } from '../present';

/** Serves a station on a free loopback port. The test fails if the feed reports an error that it has not taken. */
export async function serve(station: Station, token?: string) {
  const errors: unknown[] = [];
  const onError = (error: unknown) => errors.push(error);
  const feed = await serveFeed(new Present(station), { host: '127.0.0.1', port: 0, token, onError });
  onTestFinished(async () => {
    await feed.close();
    expect(errors).toEqual([]);
  });
  const ask = (path: string, headers: IncomingHttpHeaders = {}, method = 'GET') =>
    new Promise<{ status: number; headers: IncomingHttpHeaders; text: string }>((resolve, reject) =>
      httpRequest({ host: '127.0.0.1', port: feed.port, path, headers, method, agent: false }, async (response) => {
        const text = (await response.setEncoding('utf8').toArray()).join('');
        resolve({ status: response.statusCode!, headers: response.headers, text });
      })
        .on('error', reject)
        .end(),
    );
  return { feed, errors, ask, json: async (path: string) => JSON.parse((await ask(path)).text) };
}

export async function servedStation(options?: Parameters<typeof simulatedStation>[0], token?: string) {
  const bench = await simulatedStation(options);
  return { ...bench, ...(await serve(bench.station, token)) };
}

/** Collects server-sent events. */
export async function subscribe(url: string, lastId?: string) {
  const request = get(url, { headers: lastId ? { 'Last-Event-ID': lastId } : {}, agent: false });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  const events: { id?: string; event?: string; data: any }[] = [];
  let rest = '';
  response.setEncoding('utf8').on('data', (text) => {
    const blocks = (rest + text).split('\n\n');
    rest = blocks.pop()!;
    for (const block of blocks) {
      const fields = Object.fromEntries(block.split('\n').map((line) => line.split(/: (.*)/s)));
      if (fields.data) events.push({ ...fields, data: JSON.parse(fields.data) });
    }
  });
  // Leaving, or the recorder's being killed, ends the response early.
  response.on('error', () => undefined);
  onTestFinished(() => void request.destroy());
  return { events, status: response.statusCode, leave: () => void request.destroy() };
}

export function raiseAlarm(station: Station, state = 'active', name = 'Too hot') {
  const [board, now] = [station.alarms['board'], station.timeline.now()];
  if (state === 'active') board.raise({ alarm: 'hot', name, severity: 'critical' }, now, 'It is hot.', []);
  else if (state === 'cleared') board.clear('hot', now);
  else board.acknowledge('hot', now);
}

/** Goes on in a new file now, as at midnight. */
export async function goOnIn(station: Station, path: string) {
  const control = station['control'];
  control['newPath'] = () => path;
  await control['continueInNewFile'](control.run!);
  await station['files'].settled();
}

/** The times of the messages that carry this channel. */
export function timesOf(messages: { time: string; channels?: { name: string }[] }[], name = 'Oven') {
  return messages
    .filter(({ channels }) => channels?.some((each) => each.name === name))
    .map(({ time }) => Date.parse(time));
}
