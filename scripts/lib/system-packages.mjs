import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, run } from './run.mjs';

// Of the names in one entry, the first that the system offers is installed. Debian 13 and Ubuntu 24.04 have the t64 ones.
export const APP_PACKAGES = [
  'libgtk-3-0t64 | libgtk-3-0',
  'libasound2t64 | libasound2',
  'libnss3',
  'libgbm1',
  'libxss1',
  'libxtst6',
  'libnotify4',
  'fonts-dejavu-core',
  'unzip',
];

const TEST_PACKAGES = [
  'xvfb',
  'xauth',
  'gcc',
  'libc6-dev',
  'git',
  'procps',
  'util-linux',
  'mount',
  'tzdata',
  'sqlite3',
  'python3',
  'python3-pandas',
  'python3-openpyxl',
  'python3-h5py',
  'poppler-utils',
  'chromium',
  'openssl',
  // Node for Windows is built for x64.
  ...(process.arch === 'x64' ? ['wine', 'wine64', 'gcc-mingw-w64-x86-64-win32'] : []),
];

/** By program. Installing these packages would enable a service, so they are only unpacked, into `UNPACKED`. */
const SERVICE_PACKAGES = {
  mosquitto: 'mosquitto',
  promtool: 'promtool | prometheus',
};
const UNPACKED = join(root, '.cache', 'tools');
export const TOOLS_PATH = [process.env.PATH, '/usr/sbin', join(UNPACKED, 'usr/bin'), join(UNPACKED, 'usr/sbin')].join(
  delimiter,
);
const IN_ENGLISH = { ...process.env, LC_ALL: 'C' };
const SERVICE_POLICY = '/usr/sbin/policy-rc.d';

/**
 * Installs missing Debian packages as root; otherwise prints the line that does.
 * @param {string[]} packages
 * @returns {void}
 */
export function installSystemPackages(packages) {
  if (process.platform !== 'linux') return;
  const choices = packages.map((entry) => entry.split(' | '));
  const query = spawnSync('dpkg-query', ['-W', '-f=${db:Status-Abbrev}${Package},${Provides}\n'], { encoding: 'utf8' });
  if (query.error) {
    const names = choices.map((each) => each.at(-1)).join(' ');
    console.error(`If a library or tool turns out to be missing, install your system's ${names}`);
    return;
  }
  const lines = query.stdout.split('\n').filter((line) => /^.i/.test(line));
  const installed = new Set(lines.flatMap((line) => line.slice(3).split(/[, ]+/)));
  const missing = choices.filter((names) => !names.some((name) => installed.has(name)));
  if (missing.length === 0) return;

  const isRoot = process.getuid?.() === 0;
  if (isRoot) run('apt-get', ['update', '-qq']);
  const wanted = missing.flatMap((names) => names.find(isOffered) ?? (isRoot ? [] : names.slice(-1)));
  const absent = missing.filter((names) => !names.some((name) => wanted.includes(name)));
  if (absent.length > 0) console.error(`This system does not offer ${absent.map(([name]) => name).join(', ')}.`);
  const install = ['install', '-y', '--no-install-recommends', ...wanted];
  if (!isRoot) {
    console.error(`Some system packages are missing. To install them:\n  sudo apt-get ${install.join(' ')}`);
    return;
  }
  withoutStartingServices(() => run('apt-get', ['-qq', ...install], { DEBIAN_FRONTEND: 'noninteractive' }));
}

/**
 * Installs what the tests need, and unpacks the programs that come with a service.
 * @param {{ unpack?: boolean }} [options] Without `unpack` only their libraries come, so that root leaves no file here.
 * @returns {void}
 */
export function installTestPackages({ unpack = true } = {}) {
  installSystemPackages([...APP_PACKAGES, ...TEST_PACKAGES]);
  const absent = Object.entries(SERVICE_PACKAGES).filter(([program]) => !hasProgram(program));
  if (absent.length === 0 || !hasProgram('apt-get')) return;
  const choices = absent.map(([, entry]) => entry.split(' | '));
  if (process.getuid?.() === 0 && !choices.every((names) => names.some(isOffered))) run('apt-get', ['update', '-qq']);
  const names = choices.flatMap((each) => each.find(isOffered) ?? []);
  if (names.length === 0) return;
  const { stdout } = spawnSync('apt-cache', ['depends', '--important', ...names], {
    encoding: 'utf8',
    env: IN_ENGLISH,
  });
  installSystemPackages([...new Set(stdout.match(/(?<=^ +Depends: )lib(?!js-)\S+/gm))]);
  if (!unpack) return;
  mkdirSync(UNPACKED, { recursive: true });
  // A failure shows as a missing tool.
  spawnSync('apt-get', ['download', '-qq', '-o', 'APT::Sandbox::User=root', ...names], {
    cwd: UNPACKED,
    stdio: 'inherit',
  });
  for (const file of readdirSync(UNPACKED).filter((name) => name.endsWith('.deb'))) {
    run('dpkg-deb', ['--extract', join(UNPACKED, file), UNPACKED]);
    rmSync(join(UNPACKED, file));
  }
}

/**
 * @param {string} program
 * @returns {boolean}
 */
export function hasProgram(program) {
  return TOOLS_PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));
}

/**
 * @param {string} name
 * @returns {boolean}
 */
function isOffered(name) {
  const { stdout } = spawnSync('apt-cache', ['policy', name], {
    encoding: 'utf8',
    env: IN_ENGLISH,
  });
  return stdout.startsWith(`${name}:`) && /Candidate: \d/.test(stdout);
}

/**
 * Debian's packages ask the policy before they start a service. One that is already there, as in a container, is kept.
 * @param {() => void} install
 * @returns {void}
 */
function withoutStartingServices(install) {
  if (existsSync(SERVICE_POLICY)) return install();
  const remove = () => rmSync(SERVICE_POLICY, { force: true });
  // A failed or interrupted install leaves through `process.exit`, once the signals no longer end this process at once.
  const stop = () => process.exit(1);
  process.once('exit', remove).once('SIGINT', stop).once('SIGTERM', stop);
  writeFileSync(SERVICE_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  install();
  remove();
  process.off('exit', remove).off('SIGINT', stop).off('SIGTERM', stop);
}
