import { ensureElectron, onDisplay } from './lib/electron.mjs';
import { run } from './lib/run.mjs';

const electron = await ensureElectron();
run(...onDisplay(process.execPath, ['node_modules/playwright/cli.js', 'test', ...process.argv.slice(2)]), {
  TC08_TEST_ELECTRON: JSON.stringify(electron),
  ELECTRON_RUN_AS_NODE: undefined,
});
