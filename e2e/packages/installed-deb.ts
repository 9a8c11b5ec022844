import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { emptyFolder, output, ROOT } from './programs';

const NAME = 'tc08-recorder';

const isRoot = process.getuid?.() === 0;

/**
 * Builds the .deb, and installs it as root. For another user, or where a real installation would be replaced, it is
 * unpacked into a temporary folder instead.
 */
export async function installDeb() {
  const folder = emptyFolder();
  const place = { cwd: ROOT };
  const system = isRoot && spawnSync('dpkg', ['--status', NAME]).status !== 0 && !existsSync('/usr/bin/tc08');
  const root = system ? '/' : join(folder, 'root');
  async function remove() {
    rmSync(folder, { recursive: true, force: true });
    if (system) await output('dpkg', ['--purge', NAME], place);
  }

  try {
    const out = join(folder, 'release');
    await output(process.execPath, ['scripts/package.mjs', '--offline', '--out', out], place);
    const deb = join(
      out,
      readdirSync(out).find((name) => name.endsWith('.deb'))!,
    );
    await (system ? output('dpkg', ['--install', deb], place) : output('dpkg-deb', ['--extract', deb, root], place));
    rmSync(out, { recursive: true });
  } catch (error) {
    await remove();
    throw error;
  }
  return {
    system,
    root,
    app: join(root, 'opt', NAME, NAME),
    tc08: system ? '/usr/bin/tc08' : join(root, 'opt', NAME, 'resources', 'command', 'tc08'),
    remove,
  };
}
