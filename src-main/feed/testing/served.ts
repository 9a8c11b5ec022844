import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { get, request as httpRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import type { Session } from '../../session/session';
import { simulatedSession } from '../../testing/simulated-session';
import { serveFeed } from '../http/server';
import { Present } from '../present';

/** Serves a session on a free loopback port. The test fails if the feed reports an error that it has not taken. */
export async function serve(session: Session, token?: string) {
  const errors: unknown[] = [];
  const onError = (error: unknown) => errors.push(error);
  const feed = await serveFeed(new Present(session), { host: '127.0.0.1', port: 0, token, onError });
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

export async function servedSession(options?: Parameters<typeof simulatedSession>[0], token?: string) {
  const bench = await simulatedSession(options);
  return { ...bench, ...(await serve(bench.session, token)) };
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

export function raiseAlarm(session: Session, state = 'active', name = 'Too hot') {
  const data = { alarm: 'hot', name, severity: 'critical', state };
  session.addEvent({
    id: randomUUID(),
    kind: 'alarm',
    time: session.timeline.now(),
    message: `${name}: ${state}`,
    data,
  });
}

/** The times of the messages that carry this channel. */
export function timesOf(messages: { time: string; channels?: { name: string }[] }[], name = 'Oven') {
  return messages
    .filter(({ channels }) => channels?.some((each) => each.name === name))
    .map(({ time }) => Date.parse(time));
}
