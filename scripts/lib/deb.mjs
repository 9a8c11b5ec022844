import { chmodSync, cpSync, mkdirSync, readdirSync, lstatSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { root, run } from './run.mjs';

/**
 * Builds with dpkg-deb the package that electron-builder would ask of fpm, a tool that it has to download.
 * @param {string[]} fpmArguments Pairs of an option and its value, and `source=destination` for each file or folder.
 * @param {import('electron-builder').DebOptions} options
 * @returns {void}
 */
export function buildDeb(fpmArguments, { depends, recommends }) {
  /** @param {string} name */
  const option = (name) => String(fpmArguments[fpmArguments.indexOf(`--${name}`) + 1]);
  const tree = `${option('package')}.tree`;
  rmSync(tree, { recursive: true, force: true });

  const files = fpmArguments.filter((argument) => argument.includes('=/')).map((argument) => argument.split('=/'));
  files.push([option('after-install'), 'DEBIAN/postinst'], [option('after-remove'), 'DEBIAN/postrm']);
  for (const [source = '', destination = ''] of files) {
    mkdirSync(dirname(join(tree, destination)), { recursive: true });
    cpSync(resolve(root, source), join(tree, destination), { recursive: true });
  }

  let bytes = 0;
  for (const name of ['.', ...readdirSync(tree, { recursive: true, encoding: 'utf8' })]) {
    const { mode, size } = lstatSync(join(tree, name));
    chmodSync(join(tree, name), mode & 0o100 || name.startsWith('DEBIAN') ? 0o755 : 0o644);
    bytes += size;
  }
  const control = {
    Package: option('name'),
    Version: option('version'),
    Architecture: option('architecture'),
    Maintainer: option('maintainer'),
    Section: option('category'),
    Priority: option('deb-priority'),
    'Installed-Size': Math.ceil(bytes / 1024),
    Depends: depends?.join(', '),
    Recommends: recommends?.join(', '),
    Description: option('description'),
  };
  const lines = Object.entries(control).map(([field, value]) => `${field}: ${value}\n`);
  writeFileSync(join(tree, 'DEBIAN', 'control'), lines.join(''));
  // The quickest compression: this package is for trying out, and xz takes minutes.
  run('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z1', '--build', tree, option('package')]);
  rmSync(tree, { recursive: true });
}
