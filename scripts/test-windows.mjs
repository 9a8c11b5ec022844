// Runs the built command on Windows' own Node, under Wine.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { condaNode } from './lib/conda.mjs';
import { fail, root, run } from './lib/run.mjs';
import { hasProgram } from './lib/system-packages.mjs';
import { WINDOWS_TOOLS } from './lib/test-tools.mjs';

const missing = WINDOWS_TOOLS.filter((name) => !hasProgram(name));
if (missing.length > 0) fail(`The Windows tests need ${missing.join(', ')}. See CONTRIBUTING.md.`);

const cache = join(root, '.cache', 'windows');
const app = join(cache, 'Program Files', 'TC-08 Enregistreur à côté');
const env = {
  WINEPREFIX: join(cache, 'prefix'),
  WINEDEBUG: '-all',
  // No offer to download Mono or Gecko, and no entries in this user's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  DISPLAY: undefined,
  WAYLAND_DISPLAY: undefined,
  // Wine reads file names in the locale's encoding.
  LC_ALL: 'C.UTF-8',
  TC08_TEST_WINDOWS: JSON.stringify({ node: condaNode('22', { windows: true }), cli: join(app, 'dist', 'cli.js') }),
};

/**
 * With no streams, which Wine's background programs would keep open.
 * @param {string} command
 * @param {string[]} args
 * @returns {boolean}
 */
const quietly = (command, ...args) =>
  spawnSync(command, args, { env: { ...process.env, ...env }, stdio: 'ignore' }).status === 0;

/**
 * @param {string} stamp
 * @param {string} wanted
 * @param {() => void} work
 * @returns {void}
 */
function unlessDone(stamp, wanted, work) {
  const path = join(cache, stamp);
  if (existsSync(path) && readFileSync(path, 'utf8') === wanted) return;
  work();
  writeFileSync(path, wanted);
}

mkdirSync(app, { recursive: true });
mkdirSync(env.WINEPREFIX, { recursive: true });
unlessDone('installed', readFileSync(join(root, 'package-lock.json'), 'utf8'), () => {
  for (const name of ['package.json', 'package-lock.json']) cpSync(join(root, name), join(app, name));
  run('npm', ['ci', '--prefix', app, '--omit=dev', '--ignore-scripts', '--os=win32', '--cpu=x64', '--loglevel=error']);
});
rmSync(join(app, 'dist'), { recursive: true, force: true });
cpSync(join(root, 'dist'), join(app, 'dist'), { recursive: true });

// One server for all the tests, since each start takes seconds. These reach only the server of this prefix.
quietly('wineserver', '--persistent=60');
process.on('exit', () => quietly('wineserver', '--kill'));
if (!quietly('wine', 'wineboot')) fail(`Wine does not start. Delete ${cache} and try again.`);
// Node refuses to run on Wine's default, Windows 7.
unlessDone(
  'version',
  'win10',
  () => quietly('wine', 'winecfg', '-v', 'win10') || fail('Wine could not be set to Windows 10.'),
);
run(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', 'src-main/cli/windows.test.ts', ...process.argv.slice(2)],
  env,
);
