import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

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
