import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { makeCertificate, smtpServer, tunnelServer, webhookServer } from '../../testing/alarm-servers';
import { alarmedStation, OVEN } from '../../testing/alarmed-station';
import { tempFolder } from '../../testing/temp';
import type { ActionHost } from './dispatcher';

async function closing<Server extends { close(): void }>(starting: Promise<Server>) {
  const server = await starting;
  onTestFinished(server.close);
  return server;
}

/** The alarm trips at the simulator's first scan, or at a made-up one over 10 °C. */
function acting(action: object, host?: Partial<ActionHost>, name = 'Hot') {
  const alarm = { id: 'a', name, when: { type: 'high', channel: OVEN, limit: 10 }, actions: ['x'] };
  return alarmedStation({ alarms: [alarm], alarmActions: [{ id: 'x', ...action }] }, { host });
}

const email = (port: number, rest = {}) => ({
  type: 'email',
  to: ['kim@example.org'],
  from: 'lab@example.org',
  host: '127.0.0.1',
  port,
  security: 'none',
  ...rest,
});
const node = (script: string, ...args: string[]) => ({
  type: 'program',
  path: process.execPath,
  args: ['-e', script, ...args],
});

describe('e-mail', () => {
  test('tells of the trip and of the clearing, signed in', async () => {
    const server = await closing(smtpServer({ password: 'hunter2' }));
    const { feed } = await acting(email(server.port, { user: 'lab' }), { secretOf: () => 'hunter2' });
    feed(11);
    await expect.poll(() => server.mails.length).toBe(1);
    feed(9);
    await expect.poll(() => server.mails.length).toBe(2);
    expect(server.logins[0]).toBe('lab:hunter2');
    expect(server.mails[0]!.to).toEqual(['kim@example.org']);
    expect(server.mails[0]!.text).toContain('Warning alarm: Hot. Oven was 11');
    expect(server.mails[1]!.text).toContain('Subject: [Simulated] Alarm cleared: Hot.');
  });

  test('waits for a password that the system is still fetching', async () => {
    const server = await closing(smtpServer({ password: 'hunter2' }));
    let secret: string | undefined;
    const unlockSecrets = () => setImmediate().then(() => void (secret = 'hunter2'));
    const { alarms } = await acting(email(server.port, { user: 'lab' }), { secretOf: () => secret, unlockSecrets });
    secret = undefined;
    await alarms.actions.test('x');
    expect(server.mails).toHaveLength(1);
  });

  test('a refused password is reported without being repeated', async () => {
    const server = await closing(smtpServer({ password: 'right' }));
    const { alarms } = await acting(email(server.port, { user: 'lab' }), { secretOf: () => 'hunter2' });
    await expect(alarms.actions.test('x')).rejects.toThrow('535 … is wrong. Check the user name and the password.');
  });

  test.each(['starttls', 'tls'])('with %s, a server without encryption is not given the password', async (security) => {
    const server = await closing(smtpServer());
    const { alarms } = await acting(email(server.port, { user: 'lab', security }), { secretOf: () => 'hunter2' });
    await expect(alarms.actions.test('x')).rejects.toThrow('Check the server, the port and the encryption.');
    expect([server.logins, server.mails]).toEqual([[], []]);
  });

  test.each([
    '550 5.7.30 Basic authentication is not supported for Client Submission.',
    '535 5.7.139 Authentication unsuccessful, basic authentication is disabled.',
  ])("Microsoft's %s comes with the ways out", async (refusal) => {
    const server = await closing(smtpServer({ refusal }));
    const { alarms } = await acting(email(server.port, { user: 'lab' }), { secretOf: () => 'hunter2' });
    await expect(alarms.actions.test('x')).rejects.toThrow(/Microsoft 365 is ending .* SMTP relay/);
  });

  test('a refused recipient is reported', async () => {
    const server = await closing(smtpServer());
    const { alarms } = await acting(email(server.port, { to: ['kim@example.org', 'nobody@example.org'] }));
    await expect(alarms.actions.test('x')).rejects.toThrow('refused nobody@example.org');
  });

  test('a server that never answers costs no scan, and is hung up on', async () => {
    const server = await closing(smtpServer({ silent: true }));
    const { station, clock, path, events } = await acting(email(server.port));
    await station.start({ path });
    await clock.advance(2000);
    await expect.poll(() => server.sockets.size).toBe(1);
    await clock.advance(31_000);
    expect(station.recording!.scans).toBeGreaterThanOrEqual(32);
    expect(events.at(-1)!.message).toContain('will be tried again: It had not finished after 30 s.');
    await expect.poll(() => [...server.sockets][0]!.destroyed).toBe(true);
  });
});

describe('webhook', () => {
  test('is tried again after an error, and both are events', async () => {
    const server = await closing(webhookServer([503]));
    const { clock, events } = await acting({ type: 'webhook', url: `${server.url}/hook` });
    await clock.advance(2000);
    await expect.poll(() => events.at(-1)!.message).toContain('answered with status 503');
    await clock.advance(5000);
    await expect.poll(() => events.at(-1)!.data).toEqual({ action: 'x', state: 'recovered' });
    expect(server.calls[1]).toMatchObject({
      path: '/hook',
      body: { name: 'Hot', state: 'active', severity: 'warning', simulated: true, changes: [{ alarm: 'a' }] },
    });
  });

  test('a secret address is used whole, and only at the server that the settings name', async () => {
    const [named, other] = [await closing(webhookServer()), await closing(webhookServer())];
    let secret = `${named.url.replace('//', '//me:pw@')}/t0ken`;
    const { alarms } = await acting({ type: 'webhook', url: named.url, secret: true }, { secretOf: () => secret });
    await alarms.actions.test('x');
    expect(named.calls).toMatchObject([{ path: '/t0ken', authorization: 'Basic bWU6cHc=', body: { state: 'test' } }]);
    secret = `${other.url}/t0ken`;
    await expect(alarms.actions.test('x')).rejects.toThrow(`not at ${named.url}`);
    expect(other.calls).toEqual([]);
  });

  test('a test has the fields of a real alarm', async () => {
    const server = await closing(webhookServer());
    const { alarms, feed } = await acting({ type: 'webhook', url: server.url });
    await alarms.actions.test('x');
    feed(11);
    await expect.poll(() => server.calls.length).toBe(2);
    expect(Object.keys(server.calls[0]!.body).sort()).toEqual(Object.keys(server.calls[1]!.body).sort());
  });

  test('goes through the proxy of the environment, signed in', async () => {
    const { caFile, ...tls } = makeCertificate(tempFolder());
    const server = await closing(webhookServer([], tls));
    const proxy = await closing(tunnelServer(server.port, 'kim:p@ss'));
    vi.stubEnv('https_proxy', `http://kim:p%40ss@127.0.0.1:${proxy.port}`);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { alarms } = await acting({ type: 'webhook', url: 'https://chat.test/lab', format: 'ntfy', caFile });
    await alarms.actions.test('x');
    expect(proxy.asked).toEqual(['chat.test:443']);
    expect(server.calls).toMatchObject([{ path: '/lab', body: expect.stringContaining('This is a test') }]);
  });

  test("a server that the proxy refuses is tried directly; if that fails too, the proxy's answer is told", async () => {
    const { caFile, ...tls } = makeCertificate(tempFolder());
    const server = await webhookServer([], tls);
    const proxy = await closing(tunnelServer(server.port, 'kim:right'));
    const proxiesFor = async () => [`http://kim:wrong@127.0.0.1:${proxy.port}`];
    const { alarms } = await acting({ type: 'webhook', url: server.url, caFile }, { proxiesFor });
    await alarms.actions.test('x');
    expect([proxy.asked.length, server.calls.length]).toEqual([1, 1]);
    server.close();
    await expect(alarms.actions.test('x')).rejects.toThrow(
      `proxy 127.0.0.1:${proxy.port} (status 407). The proxy wants a login`,
    );
  });

  test('a redirect is not followed, and a closed port is named', async () => {
    const server = await webhookServer([307]);
    const { alarms } = await acting({ type: 'webhook', url: server.url });
    await expect(alarms.actions.test('x')).rejects.toThrow('Redirects are not followed');
    server.close();
    await expect(alarms.actions.test('x')).rejects.toThrow(`127.0.0.1:${server.port} could not be reached`);
    expect(server.calls).toHaveLength(1);
  });
});

test.each(['tls', 'starttls', 'https'] as const)(
  "%s trusts a site's own authority once it is given, or the system has it",
  async (kind) => {
    const { caFile, ...tls } = makeCertificate(tempFolder());
    const action =
      kind === 'https'
        ? { type: 'webhook', url: (await closing(webhookServer([], tls))).url }
        : email((await closing(smtpServer({ tls: { ...tls, from: kind } }))).port, { security: kind });
    const tried = async (rest = {}) => (await acting({ ...action, ...rest })).alarms.actions.test('x');
    await expect(tried()).rejects.toThrow('Its certificate is not trusted');
    await expect(tried({ caFile: 'package.json' })).rejects.toThrow('is not a certificate');
    writeFileSync(`${caFile}.cer`, new X509Certificate(tls.cert).raw);
    await tried({ caFile: `${caFile}.cer` });
    vi.stubEnv('SSL_CERT_FILE', caFile);
    onTestFinished(() => void vi.unstubAllEnvs());
    await tried();
  },
);

describe('program', () => {
  const WRITE = `const { TC08_ALARM_NAME: name, TC08_SMTP_PASSWORD: password } = process.env;
    fs.writeFileSync(process.argv[1], JSON.stringify({ args: process.argv.slice(2), name, password }))`.replace(
    '\n',
    '',
  );

  test('gets its arguments as they are, the alarm in its environment, and no password', async () => {
    vi.stubEnv('TC08_SMTP_PASSWORD', 'hunter2');
    onTestFinished(() => void vi.unstubAllEnvs());
    const out = join(tempFolder(), 'out.json');
    const args = ['two words', '$HOME', '; echo *', '"'];
    const { feed } = await acting(node(WRITE, out, ...args), {}, '$(echo Hot)');
    feed(11);
    await expect.poll(() => JSON.parse(readFileSync(out, 'utf8'))).toEqual({ args, name: '$(echo Hot)' });
  });

  test.each([
    [node('console.error("No relay."); process.exitCode = 3'), 'ended with exit code 3. No relay.'],
    [{ type: 'program', path: '/no/such/program' }, 'was not found'],
  ])('a failure says why', async (action, message) => {
    const { alarms } = await acting(action);
    await expect(alarms.actions.test('x')).rejects.toThrow(message);
  });

  test('does not run, even as a test, until it is allowed', async () => {
    const out = join(tempFolder(), 'out.json');
    const { feed, alarms, events } = await acting(node(WRITE, out), { isAllowed: () => false });
    feed(11);
    await expect(alarms.actions.test('x')).rejects.toThrow('not been allowed');
    await expect.poll(() => events.at(-1)!.data).toEqual({ action: 'x', state: 'failed' });
    expect(existsSync(out)).toBe(false);
  });
});

test('testing "stop the recording" does not stop it', async () => {
  const { station, alarms, path } = await alarmedStation({});
  await station.start({ path });
  expect(await alarms.actions.test('stop-recording')).toContain('would now stop run.tc08');
  expect(station.recording).not.toBeNull();
});
