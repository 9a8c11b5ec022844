import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

export const APP_PACKAGES = [
  'libgtk-3-0',
  'libnss3',
  'libasound2',
  'libgbm1',
  'libxss1',
  'libxtst6',
  'libnotify4',
  'fonts-dejavu-core',
  'unzip',
];

export const TEST_PACKAGES = [
  'xvfb',
  'xauth',
  'gcc',
  'libc6-dev',
  'sqlite3',
  'python3',
  'python3-pandas',
  'python3-openpyxl',
  'python3-h5py',
  'poppler-utils',
  'mosquitto',
  'prometheus',
  'chromium',
  'openssl',
];

/**
 * Installs the npm packages, unless those of this lockfile are already there.
 * @returns {void}
 */
export function installNodePackages() {
  const stamp = join(root, 'node_modules', '.installed-lockfile');
  const wanted = createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  // Every native module ships prebuilt, so no install script has to run.
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--loglevel=error']);
  writeFileSync(stamp, wanted);
}

/**
 * Installs missing Debian packages as root; otherwise prints the line that does.
 * @param {string[]} packages
 * @returns {void}
 */
export function installSystemPackages(packages) {
  if (process.platform !== 'linux') return;
  const query = spawnSync('dpkg-query', ['-W', '-f=${db:Status-Abbrev}${Package},${Provides}\n'], { encoding: 'utf8' });
  if (query.error) {
    console.error(`If a library or tool turns out to be missing, install your system's ${packages.join(' ')}`);
    return;
  }
  const lines = query.stdout.split('\n').filter((line) => line.startsWith('ii'));
  const installed = new Set(lines.flatMap((line) => line.slice(3).split(/[, ]+/)));
  const missing = packages.filter((name) => !installed.has(name));
  if (missing.length === 0) return;
  const install = ['install', '-y', '--no-install-recommends', ...missing];
  if (process.getuid?.() !== 0) {
    console.error(`Some system packages are missing. To install them:\n  sudo apt-get ${install.join(' ')}`);
    return;
  }
  run('apt-get', ['update', '-qq']);
  run('apt-get', ['-qq', ...install], { DEBIAN_FRONTEND: 'noninteractive' });
}
