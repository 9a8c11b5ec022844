// For those who run the tests as an ordinary user: sudo node scripts/install-system.mjs
import { APP_PACKAGES, installSystemPackages, TEST_PACKAGES } from './lib/system-packages.mjs';

installSystemPackages([...APP_PACKAGES, ...TEST_PACKAGES]);
