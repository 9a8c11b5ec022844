// npm runs this when it packs the project or installs it from git, and also for `npx tc08` in a checkout.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './lib/run.mjs';

// A new build would hold the command up, and take the files from under a recorder that is running.
if (process.env.npm_command !== 'exec' || !existsSync(join(root, 'dist', 'cli.js'))) await import('./build.mjs');
