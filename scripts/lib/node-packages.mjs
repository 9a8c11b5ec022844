import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, root, run } from './run.mjs';

/**
 * Installs the npm packages, unless those of this lockfile are already there.
 * @returns {void}
 */
export function installNodePackages() {
  // Electron's installer and the test tools need require() of ES modules, which is what `engines` spells out.
  if (!process.features.require_module)
    fail(`Node ${process.versions.node} is too old for Electron's installer. Install Node 22.12 or later, or 20.19.`);
  const stamp = join(root, 'node_modules', '.installed-lockfile');
  const wanted = createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  // Every native module ships prebuilt, so no install script has to run.
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--loglevel=error']);
  writeFileSync(stamp, wanted);
}
