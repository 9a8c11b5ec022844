import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeFileSync } from 'node:fs';
import type { Page } from 'playwright/test';
import { bundlePath } from '../src-main/bundle-path';
import { makeRecording } from '../src-main/testing/recordings';
import { test as base, expect, settingsFor } from './fixture';
import { windowOpenedBy } from './windows';

/** A web site of the test's own, which counts its visits. */
const test = base.extend<{ site: { url: string; visits: string[] } }>({
  site: async ({}, use) => {
    const visits: string[] = [];
    const server = createServer((request, response) => {
      visits.push(request.url!);
      response.setHeader('Access-Control-Allow-Origin', '*').setHeader('Content-Type', 'text/html').end('<p>Hello');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, visits });
    server.close().closeAllConnections();
  },
});

const settings = settingsFor(['1=K:Oven']);

/** The failure's code, or `done`. */
const ask = (page: Page, name: unknown, args?: unknown) =>
  page.evaluate(
    async (request) => (await (window as any).tc08.request(...request)).failure?.code ?? 'done',
    [name, args],
  );

test("every window is sandboxed and isolated, the report's hidden one too", async ({ launch, home }) => {
  const run = makeRecording(join(home, 'run.tc08'), [{ times: [0, 1000], channels: { Oven: [20, 21] } }]);
  const app = await launch({ settings, args: [run] });
  const windows = await app.electron.evaluateHandle(({ app, webContents }) => {
    const seen: Record<string, unknown> = {};
    const look = (contents: any) =>
      (seen[contents.getURL().replace(/(report\/).*/, '$1')] = contents.getLastWebPreferences());
    webContents.getAllWebContents().forEach(look);
    app.on('web-contents-created', (_event, contents) => contents.once('did-navigate', () => look(contents)));
    return seen;
  });
  await expect(app.button('Close run')).toBeVisible();
  await app.answerDialogs({ path: join(home, 'report.pdf') });
  await app.button('Export').click();
  await app.page.getByRole('radio', { name: 'PDF report' }).check();
  await app.button('Save as…').click();
  await expect(app.page.getByText('to report.pdf')).toBeVisible();
  const monitor = await windowOpenedBy(app, () => app.menu('View', 'Monitor window'));
  const help = await windowOpenedBy(app, () => app.menu('Help', 'Manual'));
  await windowOpenedBy(app, () => app.menu('Help', 'Licences'));

  const locked = {
    sandbox: true,
    contextIsolation: true,
    webSecurity: true,
    nodeIntegration: false,
    nodeIntegrationInSubFrames: false,
    allowRunningInsecureContent: false,
    experimentalFeatures: false,
    enableBlinkFeatures: '',
    webviewTag: false,
  };
  expect(await windows.jsonValue()).toEqual({
    'app://tc08/index.html#main': expect.objectContaining(locked),
    'app://tc08/index.html#monitor': expect.objectContaining(locked),
    'app://tc08/help.html#': expect.objectContaining(locked),
    'app://tc08/licences.txt': expect.objectContaining(locked),
    'app://report/': expect.objectContaining({ ...locked, javascript: false }),
  });

  const reportPermission = await app.electron.evaluate(async ({ BrowserWindow }) => {
    const window = new BrowserWindow({ show: false, webPreferences: { partition: 'report' } });
    await window.loadURL('app://report/none');
    return window.webContents.executeJavaScript(
      "navigator.permissions.query({ name: 'geolocation' }).then(({ state }) => state)",
    );
  });
  expect(reportPermission).toBe('denied');

  const exposed = (page: Page) =>
    page.evaluate(() => [
      ...['require', 'process', 'ipcRenderer', 'Buffer'].filter((name) => name in window),
      ...Object.keys((window as any).tc08 ?? {}),
    ]);
  expect(await exposed(app.page)).toEqual(['request', 'pathOf', 'on']);
  expect(await exposed(monitor)).toEqual(['request', 'pathOf', 'on']);
  expect(await exposed(help)).toEqual([]);

  const heard = await app.page.evaluateHandle(() => {
    const calls: unknown[][] = [];
    (window as any).tc08.on('command', (...args: unknown[]) => calls.push(args));
    return calls;
  });
  await app.menu('View', 'Device info…');
  await expect.poll(() => heard.jsonValue()).toEqual([['device-info']]);
});

test('a page gets no outside content, no inline script, no permission and no way out', async ({ launch, site }) => {
  const app = await launch({ settings });
  const help = await windowOpenedBy(app, () => app.menu('Help', 'Manual'));
  const navigations = await app.electron.evaluateHandle(({ webContents }) => {
    const prevented: boolean[] = [];
    for (const contents of webContents.getAllWebContents())
      contents.on('will-frame-navigate', (event) => event.isMainFrame && prevented.push(event.defaultPrevented));
    return prevented;
  });
  for (const page of [app.page, help]) {
    const blocked = await page.evaluateHandle((url) => {
      const directives = new Set<string>();
      document.addEventListener('securitypolicyviolation', (event) => {
        directives.add(`${event.effectiveDirective} ${event.blockedURI.slice(0, 4)}`);
      });
      const add = (tag: string, fields: object) =>
        document.body.append(Object.assign(document.createElement(tag), fields));
      add('script', { textContent: 'document.title = "ran"' });
      add('script', { src: url });
      add('img', { src: url });
      add('iframe', { src: url });
      add('link', { rel: 'stylesheet', href: url });
      void Promise.allSettled([fetch(url)]);
      return directives;
    }, site.url);
    await expect
      .poll(() => blocked.evaluate((directives) => [...directives].sort()))
      .toEqual(
        expect.arrayContaining([
          'connect-src http',
          'frame-src http',
          'img-src http',
          'script-src-elem http',
          'script-src-elem inli',
          'style-src-elem http',
        ]),
      );
    expect(await page.title()).not.toBe('ran');

    const permissions = await page.evaluate(async () => [
      await Notification.requestPermission(),
      (await navigator.permissions.query({ name: 'geolocation' })).state,
      await navigator.clipboard.readText().then(
        () => 'granted',
        () => 'denied',
      ),
    ]);
    expect(permissions).toEqual(['denied', 'denied', 'denied']);
    expect(await page.evaluate((url) => window.open(url), site.url)).toBeNull();
    await page.evaluate((url) => location.assign(url), site.url);
  }
  await expect.poll(() => navigations.jsonValue()).toEqual([true, true]);
  expect(app.electron.windows().map((page) => new URL(page.url()).host)).toEqual(['tc08', 'tc08']);
  expect(site.visits).toEqual([]);
});

test("the app's protocol serves its pages and no other file", async ({ launch, home }) => {
  writeFileSync(join(home, 'private.txt'), 'private');
  const app = await launch();
  const statusOf = (url: string) => app.electron.evaluate(async ({ net }, url) => (await net.fetch(url)).status, url);
  expect(await statusOf('app://tc08/app.js')).toBe(200);
  const outside = pathToFileURL(join(home, 'private.txt')).pathname;
  for (const path of ['/../desktop.js', '/..%2Fdesktop.js', '/%2e%2e%5cdesktop.js', '/app.js.map', '/', outside])
    expect(await statusOf(`app://tc08${path}`), path).toBe(404);
  expect(await statusOf('app://other/app.js')).toBe(404);
});

test('requests are refused for an unknown name, bad arguments or another sender', async ({ launch, home, site }) => {
  const app = await launch({ settings });
  const { page } = app;
  expect(await ask(page, 'notices.list')).toBe('done');
  for (const name of ['no.such', 'constructor', '__proto__', 7, null]) expect(await ask(page, name)).toBe('refused');
  expect(await ask(page, 'notices.list', 'extra')).toBe('bad-request');
  expect(await ask(page, 'notices.act', { id: 'x', action: -1 })).toBe('bad-request');
  expect(await ask(page, 'help.show', '../index.html')).toBe('bad-request');
  const unopened = makeRecording(join(home, 'unopened.tc08'), [{ times: [0], channels: { Oven: [20] } }]);
  expect(await ask(page, 'run.describe', unopened)).not.toBe('done');

  const stranger = await windowOpenedBy(app, () =>
    app.electron.evaluate(
      ({ BrowserWindow }, preload) =>
        new BrowserWindow({ webPreferences: { preload } }).loadURL('app://tc08/help.html'),
      bundlePath('preload.js'),
    ),
  );
  expect(await ask(stranger, 'notices.list')).toBe('refused');

  await app.electron.evaluate(({ BrowserWindow }, url) => BrowserWindow.fromId(1)!.loadURL(url), site.url);
  await page.waitForURL(site.url);
  expect(await ask(page, 'notices.list')).toBe('refused');
});

test('a page cannot choose what the system opens', async ({ launch, home, site }) => {
  const app = await launch({ settings });
  const opened = await app.electron.evaluateHandle(({ shell }) => {
    const targets: string[] = [];
    shell.openExternal =
      shell.openPath =
      shell.showItemInFolder =
        (async (target: string) => void targets.push(target)) as any;
    return targets;
  });
  expect(await ask(app.page, 'devices.open-downloads', site.url)).toBe('bad-request');
  expect(await ask(app.page, 'feed.open-page', site.url)).toBe('bad-request');
  expect(await ask(app.page, 'feed.open-page', 0)).toBe('feed');
  expect(await ask(app.page, 'run.reveal', home)).not.toBe('done');
  expect(await ask(app.page, 'devices.open-downloads')).toBe('done');
  expect(await opened.jsonValue()).toEqual(['https://www.picotech.com/downloads']);
});
