import { cpSync, existsSync, realpathSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { extractAll } from '@electron/asar';
import { Arch } from 'electron-builder';
import { root } from './run.mjs';

// Beside the program on Windows, above it in nodejs.org's archives, and in Debian packages.
const NODE_LICENCES = ['LICENSE', '../LICENSE', '../share/doc/nodejs/LICENSE', '../share/doc/nodejs/copyright'];

/**
 * Adds the `tc08` command to a packed app: the app's own files, and this Node to run them. The release fuses keep
 * Electron from acting as Node, and as a browser it would tie an unattended recording to a display.
 * @param {import('electron-builder').AfterPackContext} context
 * @returns {void}
 */
export default function addCommand({ packager, appOutDir, electronPlatformName, arch }) {
  if (electronPlatformName !== process.platform || Arch[arch] !== process.arch) {
    throw new Error('Package on the system and processor that the package is for: it takes its Node from here.');
  }
  const resources = packager.getResourcesDir(appOutDir);
  // The fallback Electron's link to the checkout.
  rmSync(join(resources, 'app'), { force: true });

  const command = join(resources, 'command');
  extractAll(join(resources, 'app.asar'), command);
  const [launcher, program] = process.platform === 'win32' ? ['tc08.cmd', 'node.exe'] : ['tc08', 'node'];
  cpSync(join(root, 'assets', 'command', launcher), join(command, launcher));
  const node = realpathSync(process.execPath);
  cpSync(node, join(command, program));

  const licence = NODE_LICENCES.map((path) => join(dirname(node), path)).find((path) => existsSync(path));
  if (licence) cpSync(licence, join(command, 'LICENSE.node.txt'));
  const needsLibraries = Object.entries(process.config.variables).some(
    ([name, value]) => name.startsWith('node_shared') && value === true,
  );
  if (!licence || needsLibraries) {
    console.error(`Do not hand this package out: ${node} lacks its licence or its libraries. Use nodejs.org's Node.`);
  }
}
