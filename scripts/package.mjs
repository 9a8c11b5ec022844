import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'electron-builder';
import { buildDeb } from './lib/deb.mjs';
import { ensureElectron } from './lib/electron.mjs';
import { fail, root } from './lib/run.mjs';

const { values: flags } = parseArgs({ options: { offline: { type: 'boolean' }, out: { type: 'string' } } });

// On Linux this names the folder in /opt, and Chromium's setuid sandbox cannot start from a path with a space.
const config = process.platform === 'linux' ? { productName: 'tc08-recorder' } : {};

if (flags.offline) await packageOffline(flags.out ?? join('release', 'offline'));
else await build({ projectDir: root, config: { ...config, directories: { output: flags.out ?? 'release' } } });

/**
 * Builds the Linux folder and the .deb with the Electron that the tests use, and downloads no tool.
 * @param {string} output
 * @returns {Promise<void>}
 */
async function packageOffline(output) {
  if (process.platform !== 'linux') fail('--offline builds a .deb, which needs Linux.');
  const { executablePath, version } = await ensureElectron();
  /** @type {import('electron-builder').DebOptions} */
  let deb = {};
  await build({
    projectDir: root,
    linux: ['deb'],
    config: {
      ...config,
      directories: { output },
      electronDist: dirname(executablePath),
      electronVersion: version,
      // electron-builder insists on one, and otherwise takes it from a GitHub remote.
      extraMetadata: { homepage: 'none' },
      beforePack: ({ packager }) => void (deb = packager.config.deb ?? {}),
    },
    async effectiveOptionComputed([fpmArguments]) {
      buildDeb(fpmArguments, deb);
      return true;
    },
  });
}
