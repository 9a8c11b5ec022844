import { installNodePackages } from './lib/node-packages.mjs';
import { run } from './lib/run.mjs';
import { APP_PACKAGES, installSystemPackages, TEST_PACKAGES } from './lib/system-packages.mjs';

installSystemPackages([...APP_PACKAGES, ...TEST_PACKAGES]);
installNodePackages();
for (const script of ['build', 'lint', 'typecheck', 'test:unit', 'test:e2e', 'test:packages'])
  run('npm', ['run', script]);
