// For those who run the tests as an ordinary user: sudo node scripts/install-system.mjs
import { installTestPackages } from './lib/system-packages.mjs';

installTestPackages({ unpack: false });
