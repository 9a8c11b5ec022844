import { APP_PACKAGES, installNodePackages, installSystemPackages, TEST_PACKAGES } from './lib/install.mjs';
import { run } from './lib/run.mjs';

installSystemPackages([...APP_PACKAGES, ...TEST_PACKAGES]);
installNodePackages();
for (const script of ['build', 'lint', 'typecheck', 'test:unit', 'test:e2e']) run('npm', ['run', script]);
