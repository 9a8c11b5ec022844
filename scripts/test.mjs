import { installNodePackages } from './lib/node-packages.mjs';
import { fail, run } from './lib/run.mjs';
import { hasProgram, installTestPackages } from './lib/system-packages.mjs';
import { missingTools, WINDOWS_TOOLS } from './lib/test-tools.mjs';

installTestPackages();
const missing = missingTools().join('\n');
const isCi = process.env.CI || process.argv.includes('--require-tools');
if (missing && isCi) fail(`CI leaves nothing out, and these tools are missing:\n${missing}`);
installNodePackages();
const windows = WINDOWS_TOOLS.every(hasProgram) ? ['test:windows'] : [];
for (const script of ['build', 'lint', 'typecheck', 'test:unit', ...windows, 'test:e2e', 'test:packages'])
  run('npm', ['run', script]);
if (missing) console.error(`The tests passed, but left out what needs these tools:\n${missing}`);
