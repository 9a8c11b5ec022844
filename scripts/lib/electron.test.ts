import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { makeCertificate, tunnelServer, webhookServer } from '../../src-main/testing/alarm-servers';
import { tempFolder } from '../../src-main/testing/temp';
import { downloadEnv } from './electron.mjs';

test("Electron's own installer goes through npm's proxy, and trusts npm's authority", async () => {
  const folder = tempFolder();
  const { caFile, ...tls } = makeCertificate(folder);
  const mirror = await webhookServer([404], tls);
  const proxy = await tunnelServer(mirror.port);
  onTestFinished(() => (mirror.close(), proxy.close()));
  const env = downloadEnv({
    npm_config_https_proxy: `http://127.0.0.1:${proxy.port}`,
    npm_config_cafile: caFile,
    ELECTRON_MIRROR: `${mirror.url}/`,
    // Another system's, so that it is not already installed.
    ELECTRON_INSTALL_PLATFORM: process.platform === 'win32' ? 'linux' : 'win32',
    electron_config_cache: folder,
  });
  await once(spawn(process.execPath, ['node_modules/electron/install.js'], { env, stdio: 'ignore' }), 'exit');
  expect(proxy.asked).toEqual([`127.0.0.1:${mirror.port}`]);
  expect(mirror.calls[0]!.path).toMatch(/electron-v.*\.zip$/);
});
