import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fail, root, run } from './run.mjs';
import { hasProgram } from './system-packages.mjs';

/**
 * Fetches a Node from conda-forge into the cache, once, and returns the program's path.
 * @param {string} major
 * @param {{ windows?: boolean }} [options]
 * @returns {string}
 */
export function condaNode(major, { windows = false } = {}) {
  const prefix = join(root, '.cache', `node-${major}${windows ? '-windows' : ''}`);
  const program = join(prefix, windows ? 'node.exe' : 'bin/node');
  if (existsSync(program)) return program;
  if (!hasProgram('micromamba')) fail('This fetches Node from conda-forge, and needs micromamba on the PATH.');
  const platform = windows ? ['--platform', 'win-64', '--no-deps'] : [];
  run('micromamba', [
    'create',
    '-y',
    '-q',
    '-p',
    prefix,
    '--override-channels',
    '-c',
    'conda-forge',
    ...platform,
    `nodejs=${major}`,
  ]);
  return program;
}
