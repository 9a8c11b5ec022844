import { ensureElectron, hasDisplay } from './lib/electron.mjs';
import { installNodePackages } from './lib/node-packages.mjs';
import { fail, run } from './lib/run.mjs';
import { APP_PACKAGES, installSystemPackages } from './lib/system-packages.mjs';

installSystemPackages(APP_PACKAGES);
installNodePackages();
run(process.execPath, ['scripts/build.mjs']);
const { executablePath, args } = await ensureElectron();
if (!hasDisplay()) {
  fail('The app is built, but there is no display to open it on. Without one, use the command: npx tc08 --help');
}
// Editors built on Electron leave this set in their terminals, and it would turn the app into plain Node.
run(executablePath, [...args, ...process.argv.slice(2)], { ELECTRON_RUN_AS_NODE: undefined });
