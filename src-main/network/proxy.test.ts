import { expect, test } from 'vitest';
import { environmentProxies, scriptProxies } from './proxy';

test.each([
  ['https://chat.test', { HTTPS_PROXY: 'gate:3128' }, ['http://gate:3128']],
  ['https://chat.test', { https_proxy: 'http://small', HTTPS_PROXY: 'http://capital' }, ['http://small']],
  ['http://chat.test', { HTTPS_PROXY: 'gate' }, null],
  ['https://a.site.test', { HTTPS_PROXY: 'gate', NO_PROXY: 'other.test, .Site.test' }, []],
  ['https://offsite.test', { HTTPS_PROXY: 'gate', NO_PROXY: 'site.test' }, ['http://gate']],
  ['https://site.test', { HTTPS_PROXY: 'gate', no_proxy: 'site.test:443' }, []],
  ['https://site.test:8443', { HTTPS_PROXY: 'gate', no_proxy: 'site.test:443' }, ['http://gate']],
  ['https://site.test', { HTTPS_PROXY: 'gate', NO_PROXY: '*' }, []],
  ['http://127.0.0.1:1880', { HTTP_PROXY: 'gate' }, []],
])('%s with %j goes through %j', (url, env, proxies) => expect(environmentProxies(new URL(url), env)).toEqual(proxies));

test("a proxy script's answer is read up to DIRECT", () => {
  expect(scriptProxies('PROXY a:80;SOCKS5 b:1080; HTTPS c:443; DIRECT; PROXY d:80')).toEqual([
    'http://a:80',
    'https://c:443',
  ]);
});
